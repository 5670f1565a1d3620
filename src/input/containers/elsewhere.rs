//! The files that are known by their first bytes and are not read, each with the way to get its numbers out.
//!
//! Every mark has four bytes or more, so that random words are taken for one by a chance below 1e-8.

use infer::{app, archive, audio, image};

use super::problem::ContainerProblem;
use super::problem::WayOut::{self, Advice, Convert, Execute};

const fn to_csv(line: &'static str) -> WayOut {
    Convert { line, writes: "numbers.csv" }
}

const fn to_npz(line: &'static str) -> WayOut {
    Convert { line, writes: "numbers.npz" }
}

const PARQUET: WayOut =
    to_csv(r#"python3 -c 'import sys, pandas; pandas.read_parquet(sys.argv[1]).to_csv("numbers.csv", index=False)'"#);
const FEATHER: WayOut =
    to_csv(r#"python3 -c 'import sys, pandas; pandas.read_feather(sys.argv[1]).to_csv("numbers.csv", index=False)'"#);
const PICKLE: WayOut =
    to_npz(r#"python3 -c 'import sys, numpy, pandas; numpy.savez("numbers", pandas.read_pickle(sys.argv[1]))'"#);
const MATLAB: WayOut = to_npz(
    r#"python3 -c 'import sys, numpy, scipy.io; numpy.savez("numbers", **{k: v for k, v in scipy.io.loadmat(sys.argv[1]).items() if k[0] != "_"})'"#,
);
const HDF5: WayOut = to_npz(
    r#"python3 -c 'import sys, h5py, numpy; a = {}; h5py.File(sys.argv[1]).visititems(lambda k, v: a.update({k: v[()]} if hasattr(v, "shape") else {})); numpy.savez("numbers", **a)'"#,
);
const RDS: WayOut = to_csv(r#"Rscript -e 'write.csv(readRDS(commandArgs(TRUE)), "numbers.csv", row.names = FALSE)'"#);
const RDATA: WayOut =
    to_csv(r#"Rscript -e 'write.csv(get(load(commandArgs(TRUE))[1]), "numbers.csv", row.names = FALSE)'"#);
const SQLITE: WayOut = to_csv(
    r#"python3 -c 'import sys, sqlite3, pandas; c = sqlite3.connect(sys.argv[1]); t, = c.execute("select tbl_name from sqlite_master").fetchone(); pandas.read_sql(f"select * from [{t}]", c).to_csv("numbers.csv", index=False)'"#,
);
#[cfg(feature = "archives")]
pub(super) const TORCH: WayOut =
    to_npz(r#"python3 -c 'import sys, numpy, torch; numpy.savez("numbers", torch.load(sys.argv[1]).double())'"#);
const TAR: WayOut = Convert { line: "tar -xO >numbers.dat -f", writes: "numbers.dat" };
const UNPACK: WayOut = Advice("unpack it, and test the file that holds the numbers");
const EXPORT: WayOut = Advice("save the numbers as text, .npy or raw words from the program that wrote it");
pub(super) const SAVE_AS: WayOut = Advice("save it as CSV or .xlsx");

type Begins = fn(&[u8]) -> bool;

const KNOWN: &[(&str, Begins, WayOut)] = &[
    ("a Parquet table", |head| head.starts_with(b"PAR1"), PARQUET),
    ("a Feather table", |head| head.starts_with(b"ARROW1") || head.starts_with(b"FEA1"), FEATHER),
    ("a Python pickle", is_pickle, PICKLE),
    ("a MATLAB file", |head| head.starts_with(b"MATLAB 5.0"), MATLAB),
    ("an HDF5 file", |head| head.starts_with(b"\x89HDF") || head.starts_with(b"MATLAB 7.3"), HDF5),
    ("an .rds file of R", |head| head.starts_with(b"X\n\0\0\0"), RDS),
    ("a workspace of R", |head| head.starts_with(b"RDX2\n") || head.starts_with(b"RDX3\n"), RDATA),
    ("an SQLite database", archive::is_sqlite, SQLITE),
    ("a tar archive", archive::is_tar, TAR),
    ("an executable", |head| app::is_elf(head) || app::is_mach(head) || head.starts_with(b"MZ\x90\0"), Execute),
    ("a script", |head| head.starts_with(b"#!/") && head.iter().take(8).all(u8::is_ascii), Execute),
    ("an old Excel workbook or another Office file", archive::is_msi, SAVE_AS),
    ("a NetCDF file", |head| matches!(head, [b'C', b'D', b'F', 1 | 2 | 5, ..]), EXPORT),
    ("a ROOT file", |head| head.starts_with(b"root\0"), EXPORT),
    ("a FITS file", |head| head.starts_with(b"SIMPLE  ="), EXPORT),
    ("a PDF document", |head| head.starts_with(b"%PDF-"), EXPORT),
    ("a PNG image", image::is_png, EXPORT),
    ("a WAV recording", audio::is_wav, EXPORT),
    ("a 7z archive", archive::is_7z, UNPACK),
    ("a RAR archive", archive::is_rar, UNPACK),
    ("an LZ4 archive", archive::is_lz4, UNPACK),
    // A build with the feature `archives` reads these four.
    ("an xz archive", archive::is_xz, UNPACK),
    ("a bzip2 archive", is_bzip2, UNPACK),
    ("a zstd archive", archive::is_zst, UNPACK),
    ("a zip archive", archive::is_zip, UNPACK),
];

pub(super) fn refusal(head: &[u8]) -> Option<ContainerProblem> {
    let &(name, _, way_out) = KNOWN.iter().find(|(_, begins, _)| begins(head))?;
    Some(ContainerProblem::Unread { name, way_out, file: None })
}

pub(super) fn is_bzip2(head: &[u8]) -> bool {
    archive::is_bz2(head) && head.get(4..10) == Some(b"1AY&SY")
}

/// The protocol's number, and then a frame's length, a module's name, or a first list, dictionary or tuple.
fn is_pickle(head: &[u8]) -> bool {
    match head {
        [0x80, 4 | 5, 0x95, _, _, _, _, 0, 0, 0, 0, ..] | [0x80, 2 | 3, b']' | b'}', b'q', 0, ..] => true,
        [0x80, 2 | 3, b'c', name @ ..] => name.len() > 5 && name[..5].iter().all(u8::is_ascii_lowercase),
        _ => false,
    }
}
