//! Finds the functions that ours stand in for.

use std::ffi::{CStr, CString, c_char, c_int, c_void};

unsafe extern "C" {
    fn dlsym(library: *mut c_void, name: *const c_char) -> *mut c_void;
    fn dlopen(path: *const c_char, flags: c_int) -> *mut c_void;
}

/// The function of this name and type that the program would have called without us.
macro_rules! original {
    ($name:literal as $kind:ty) => {{
        static FOUND: std::sync::OnceLock<$kind> = std::sync::OnceLock::new();
        *FOUND.get_or_init(|| {
            // SAFETY: the type is that of the function's C declaration.
            unsafe { std::mem::transmute::<*mut std::ffi::c_void, $kind>($crate::original::address($name)) }
        })
    }};
}
pub(crate) use original;

pub fn address(name: &CStr) -> *mut c_void {
    const RTLD_NEXT: *mut c_void = usize::MAX as *mut c_void;
    // SAFETY: the name ends with a zero.
    let next = Some(unsafe { dlsym(RTLD_NEXT, name.as_ptr()) }).filter(|found| !found.is_null());
    next.or_else(|| in_private_libraries(name)).unwrap_or_else(|| give_up(&format!("cannot find {name:?}")))
}

/// Python and R load their extensions, and the libraries of those, where `RTLD_NEXT` does not look.
fn in_private_libraries(name: &CStr) -> Option<*mut c_void> {
    const LAZY_IF_LOADED: c_int = 1 | 4;
    let maps = std::fs::read_to_string("/proc/self/maps").ok()?;
    let paths = maps.lines().filter_map(|line| Some(&line[line.find('/')?..]));
    paths.filter(|path| path.contains("libgsl") || path.contains("libgfortran")).find_map(|path| {
        let path = CString::new(path).ok()?;
        // SAFETY: the path ends with a zero, and no code is loaded.
        let library = Some(unsafe { dlopen(path.as_ptr(), LAZY_IF_LOADED) }).filter(|library| !library.is_null())?;
        // SAFETY: the library is open, and the name ends with a zero.
        Some(unsafe { dlsym(library, name.as_ptr()) }).filter(|found| !found.is_null())
    })
}

pub fn give_up(why: &str) -> ! {
    eprintln!("the watcher of prng-bench {why}");
    std::process::abort()
}
