//! The Yacc-like dialects, and the signs that tell them apart in a `.y` file.

use super::flavor::{Flavor, dialects as flavors};
use crate::detect::{Clues, Evidence};
use crate::dialects::{Description, Extensions, Reader};
use crate::scan::{is_word, lines, run_end, skip_c};

pub(crate) static BISON: Description = Description {
    extensions: Extensions::Shared(&["y", "yy", "ypp", "yxx", "y++", "yacc"]),
    ..describe("bison", &flavors::BISON, |_| Evidence::None)
};

pub(crate) static BYACC: Description = describe("byacc", &flavors::BYACC, |clues| {
    let is_old = clues.has_old_form && !clues.has_bison_directive;
    Evidence::Strong.when(clues.has_any("ident")).max(Evidence::Weak.when(is_old))
});

pub(crate) static BYACC_J: Description = describe("byaccj", &flavors::BYACC_J, |clues| {
    Evidence::Fair.when(!clues.has_bison_directive && host(clues) == Some(Host::Java))
});

pub(crate) static GOYACC: Description = Description {
    extensions: Extensions::Own(&["go.y"]),
    // A fork of goyacc knows `%precedence`, and Bison writes no Go by itself.
    ..describe("goyacc", &flavors::GOYACC, |clues| {
        Evidence::Fair.when(host(clues) == Some(Host::Go) && !clues.has_any("skeleton"))
    })
};

pub(crate) static GRMTOOLS: Description = describe("grmtools", &flavors::GRMTOOLS, |clues| {
    const OWN: &str =
        "grmtools epp avoid_insert expect-unused actiontype implicit_tokens parse-generics";
    let is_certain = clues.has_any(OWN) || clues.has_result_type;
    Evidence::Strong.when(is_certain).max(Evidence::Weak.when(clues.quoted_name().is_some()))
});

pub(crate) static LRAMA: Description = describe("lrama", &flavors::LRAMA, |clues| {
    const OWN: &str = "rule after-shift before-reduce after-reduce after-pop-stack \
        after-shift-error-token no-stdlib error-token";
    let is_hinted = clues.type_after_action.is_some()
        || clues.is_yacc_name && clues.applied_symbol.is_some()
        || is_ruby(clues.text);
    Evidence::Strong.when(clues.has_any(OWN)).max(Evidence::Weak.when(is_hinted))
});

const fn describe(
    name: &'static str,
    flavor: &'static Flavor,
    signs: fn(&Clues) -> Evidence,
) -> Description {
    let (extensions, generator) = (Extensions::Own(&[]), &flavor.generator);
    Description { name, extensions, signs, reader: Reader::Yacc(flavor), generator }
}

/// Ruby's own build has used Lrama since before its grammar showed any sign of that.
pub(crate) fn is_ruby(text: &str) -> bool {
    text.contains("#include \"ruby/")
}

#[derive(PartialEq)]
enum Host {
    Go,
    Java,
}

/// The language of the first `%{ %}` block that starts as only Go or Java does.
fn host(clues: &Clues) -> Option<Host> {
    clues.prologues.iter().find_map(|code| host_of(code))
}

fn host_of(code: &str) -> Option<Host> {
    let (bytes, mut at) = (code.as_bytes(), 0);
    while matches!(bytes[at..], [b' ' | b'\t'..=b'\r', ..] | [b'/', b'/' | b'*', ..]) {
        at = skip_c(bytes, at)?;
    }
    let (_, line) = lines(&code[at..]).next()?;
    let (keyword, rest) = line.split_once([' ', '\t'])?;
    let name = rest.trim_start();
    let (name, after) = name.split_at(run_end(name, 0, |c| is_word(c) || c == '.' || c == '*'));
    match (keyword, after.starts_with(';')) {
        ("package", false) if !name.contains('.') => Some(Host::Go),
        ("package", true) => Some(Host::Java),
        ("import", true) if name.contains('.') && !name.starts_with("std.") => Some(Host::Java),
        _ => None,
    }
}
