! SFC64 as a library for prng-bench, with the functions of include/prng_bench.h. Put your own generator in its place.
!
!     gfortran -O2 -fwrapv -frecursive -shared -fPIC examples/library.f90 -o sfc64.so
!     prng-bench gate --gen lib:./sfc64.so
!
! Fortran has no unsigned integers. With -fwrapv the signed ones wrap around, and so hold the same bits.
! Many threads call these at once. `recursive` and -frecursive give each its own local arrays, which else may be shared.
module sfc64
  use, intrinsic :: iso_c_binding
  implicit none
  private

  type :: generator
    integer(c_int64_t) :: a, b, c, counter
  end type

contains

  recursive function next(state) result(number)
    type(generator), intent(inout) :: state
    integer(c_int64_t) :: number
    number = state%a + state%b + state%counter
    state%counter = state%counter + 1
    state%a = ieor(state%b, shiftr(state%b, 11))
    state%b = state%c + shiftl(state%c, 3)
    state%c = ior(shiftl(state%c, 24), shiftr(state%c, 40)) + number
  end function

  recursive integer(c_int) function prng_bench_bits() bind(C)
    prng_bench_bits = 64
  end function

  recursive type(c_ptr) function prng_bench_create(seed, stream) bind(C)
    integer(c_int64_t), value :: seed, stream
    type(generator), pointer :: state
    integer(c_int64_t) :: unused
    integer :: step
    allocate (state)
    state = generator(seed, stream, -7046029254386353131_c_int64_t, 1)
    ! Neighbouring seeds and streams need some steps to part.
    do step = 1, 32
      unused = next(state)
    end do
    prng_bench_create = c_loc(state)
  end function

  recursive subroutine prng_bench_fill(handle, numbers, count) bind(C)
    type(c_ptr), value :: handle
    integer(c_size_t), value :: count
    integer(c_int64_t), intent(out) :: numbers(count)
    type(generator), pointer :: state
    integer(c_size_t) :: i
    call c_f_pointer(handle, state)
    do i = 1, count
      numbers(i) = next(state)
    end do
  end subroutine

  recursive subroutine prng_bench_free(handle) bind(C)
    type(c_ptr), value :: handle
    type(generator), pointer :: state
    call c_f_pointer(handle, state)
    deallocate (state)
  end subroutine

end module
