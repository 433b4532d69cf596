use std::fs;
use std::path::PathBuf;

use tempfile::TempDir;

use crate::support::{run, run_on};

const MESSY: &str = "/* é */\n%%\ns: 'a'   'b'  \n  | 'c'\n    | 'd'\n  | 'e'\n  ;";
const TIDY: &str = "/* é */\n%%\ns: 'a' 'b'\n  | 'c'\n  | 'd'\n  | 'e'\n  ;\n";

fn file_with(bytes: impl AsRef<[u8]>) -> (TempDir, PathBuf) {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("my grammar.y");
    fs::write(&path, bytes).unwrap();
    (folder, path)
}

#[test]
fn a_file_keeps_its_encoding_and_line_ends() {
    let utf16 =
        |text: &str| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let ways: [fn(&str) -> Vec<u8>; 6] = [
        |text| text.into(),
        |text| format!("\u{feff}{text}").into(),
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| text.chars().map(|it| it as u8).collect(),
        utf16,
    ];
    for saved in ways {
        let (folder, path) = file_with(saved(MESSY));
        let output = run(&["fmt", path.to_str().unwrap()]);
        assert_eq!((output.code, &*output.stdout, &*output.stderr), (0, "", ""));
        assert_eq!(fs::read(&path).unwrap(), saved(TIDY));
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}

#[test]
fn check_lists_a_file_without_changing_it() {
    let (_folder, path) = file_with(MESSY);
    let output = run(&["fmt", "--check", path.to_str().unwrap()]);
    assert_eq!((output.code, output.stdout), (1, format!("{}:3: not formatted\n", path.display())));
    assert_eq!(fs::read_to_string(&path).unwrap(), MESSY);
    let output = run_on(TIDY, &["fmt", "--check", "-"]);
    assert_eq!((output.code, &*output.stdout), (0, ""));
}

#[test]
fn standard_input_goes_to_standard_output() {
    for text in [MESSY, TIDY] {
        let output = run_on(text, &["fmt", "-"]);
        assert_eq!((output.code, &*output.stdout), (0, TIDY));
    }
}

#[test]
fn a_broken_file_is_left_alone_and_the_others_are_formatted() {
    let broken = "%%\ns:   'a' { ;\n";
    let ((_first, bad), (_second, good)) = (file_with(broken), file_with(MESSY));
    let output = run(&["fmt", bad.to_str().unwrap(), good.to_str().unwrap()]);
    assert_eq!(output.code, 1);
    assert!(output.stderr.contains(":2:10: error[syntax-error]"), "{output:?}");
    assert_eq!(fs::read_to_string(bad).unwrap(), broken);
    assert_eq!(fs::read_to_string(good).unwrap(), TIDY);
}

#[test]
fn a_dialect_without_a_formatter_is_refused() {
    let output = run_on("s ::= A.\n", &["fmt", "--dialect", "lemon", "-"]);
    assert_eq!(output.code, 2);
    assert!(output.stderr.contains("no formatter for the lemon dialect"), "{output:?}");
}

#[cfg(unix)]
#[test]
fn links_and_permissions_survive() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let (folder, path) = file_with(MESSY);
    let link = folder.path().join("link.y");
    symlink(&path, &link).unwrap();
    fs::set_permissions(&path, fs::Permissions::from_mode(0o444)).unwrap();
    assert_eq!(run(&["fmt", link.to_str().unwrap()]).code, 2);
    fs::set_permissions(&path, fs::Permissions::from_mode(0o664)).unwrap();
    assert_eq!(run(&["fmt", link.to_str().unwrap()]).code, 0);
    assert!(link.is_symlink());
    assert_eq!(fs::read_to_string(&path).unwrap(), TIDY);
    assert_eq!(path.metadata().unwrap().permissions().mode() & 0o777, 0o664);
}

#[cfg(unix)]
#[test]
fn a_hard_link_stays_one() {
    let (folder, path) = file_with(format!("{MESSY}\n\n\n\n\n\n\n\n").replace(' ', "     "));
    let link = folder.path().join("link.y");
    fs::hard_link(&path, &link).unwrap();
    let tidy = run_on(fs::read(&path).unwrap(), &["fmt", "-"]).stdout;
    assert!(tidy.len() < fs::read(&path).unwrap().len());
    assert_eq!(run(&["fmt", link.to_str().unwrap()]).code, 0);
    assert_eq!([path, link].map(|it| fs::read_to_string(it).unwrap()), [tidy.clone(), tidy]);
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
}
