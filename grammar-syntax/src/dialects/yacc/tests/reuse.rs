use super::read;
use super::reread::RICH;
use crate::dialects::yacc::read_reusing;
use crate::{Dialect, Reading, Syntax};

const DECLARATIONS: &str = "%token A \"a\" B C\n%left '+' B\n%type <n> r1\n%%\n";

/// Has every kind of body, and symbols that are first met in each way.
const RULES: &str = r#"r1: r2 '+' r3 { $$ = 1; } | "a" A %prec '+' ;
r2[x] : { f(); } %prec '!' '?' { $x = $2; /* c */ } { g(@1); } r5[y] | %empty ; | '\53'
r3: r4 { $<n>$ = $r4; } r6 // d
r4 : | error "b" %prec U ; ;
#line 7
r5: 'z' <n>{ h(); } r1 | B %expect 1 ;
%token D ;
r6: C { $3; } | '?' r7 ;
r7: r1 r2 {} {} '!' | D
r2: YYEOF "b" {} r8
r8: 'y' r3 ;
%%
int main() { return 'x'; }
"#;

const PLAIN: &str = "%token A B /* c */\n%left '+'\n%%\ns: A t { f($1, `a`, 'b'); } // h\n | u ;\n\
                     t: '-' { g(); } u %prec '+' | ;\nu: v '*' \"*\" { $$ = $1; } ;\nv: w B ;\n\
                     w: {} '/' s\nx: w ;\n%%\nrest\n";

fn fresh(text: &str, dialect: Dialect) -> Reading {
    Reading { syntax: read(text, dialect), checkpoint: None }
}

/// The model of `new`, if it can be had without reading all of it.
fn reused(earlier: Reading, old: &str, new: &str) -> Option<Reading> {
    let reading = read_reusing(earlier, old, new)?;
    let (syntax, expected) = (&reading.syntax, read(new, reading.syntax.dialect));
    assert_eq!(format!("{syntax:?}"), format!("{expected:?}"), "from\n{old}\nto\n{new}");
    Some(reading)
}

fn is_reused(old: &str, new: &str, dialect: Dialect) -> bool {
    reused(fresh(old, dialect), old, new).is_some()
}

/// With a checkpoint, where one can be made.
fn edited_once(text: &str, dialect: Dialect) -> Reading {
    read_reusing(fresh(text, dialect), text, text).unwrap_or_else(|| fresh(text, dialect))
}

#[test]
fn edits_to_rules_and_declarations_leave_the_other_rules_unread() {
    let old = [DECLARATIONS, RULES].concat();
    let edits = [
        ("r1: ", "r1: '#' {} r8 '?' | ", true),
        ("r1: ", "r1: undefined ", true),
        ("r3: r4", "r3 r4", true),
        ("r7: ", "rr7: ", true),
        ("A \"a\"", "A", true),
        ("B C", "B \"b\" C", true),
        ("%left", "%no-default-prec %right U", true),
        ("r7: r1 r2 {} {} '!' | D", "/* r7: */", true),
        ("B C", "B C r8", false),
        ("r1: ", "r1: {", false),
    ];
    for (from, to, expected) in edits {
        assert_eq!(is_reused(&old, &old.replacen(from, to, 1), Dialect::Bison), expected, "{to}");
    }
}

#[test]
fn the_declarations_are_not_read_again_after_an_edit_below_them() {
    let old = "%token A /* a */\n%%\ns: t ;\nt: A ;\nu: ;\nv: ;";
    let names = |syntax: Syntax| syntax.symbols.into_iter().map(|it| it.name).collect::<String>();
    let mut reading = edited_once(old, Dialect::Bison);
    reading.syntax.symbols[3].name.push('!');
    let new = old.replace("s: t", "s: t t");
    assert_eq!(names(read_reusing(reading, old, &new).unwrap().syntax), "$end$accepterrorA!stuv");

    let moved = old.replace("/* a */", "/* a b */");
    let syntax = reused(edited_once(old, Dialect::Bison), old, &moved).unwrap();
    assert!(reused(syntax, &moved, &moved.replace("s: t", "s: t t")).is_some());
}

#[test]
fn a_comment_that_runs_away_is_found_in_a_rule_that_is_not_edited() {
    let old = "%%\ns: 'a' ;\nt: /* open\n ;\nu: 'b' /* shut */ ;\nv: ;\nw: ;";
    let new = old.replace("s: 'a'", "s: u");
    assert!(read(&new, Dialect::Bison).damaged);
    assert!(!is_reused(old, &new, Dialect::Bison));
    assert!(is_reused(old, &old.replace("s: 'a'", "s: half_typed"), Dialect::Bison));
}

#[test]
fn reusing_equals_reading() {
    let insertions: Vec<_> =
        r#"x r2 r8 u B U error : ; | {} {$1} {$r4} { } /* */ /**/ // ' " ` '+' '~' "a"
        "b" "long" \ $ , . [l] <n> ( %% %prec %empty %token %left %start %glr-parser %union{} 0 é ="#
            .split_whitespace()
            .chain([
                "",
                "",
                "",
                "",
                "",
                "\n",
                "\n\n",
                "\nn: B ;",
                "%destructor {} <*> <>",
                "%left r4;",
            ])
            .collect();
    let mut random = fastrand::Rng::with_seed(7);
    let plain = [Dialect::Bison, Dialect::Byacc, Dialect::ByaccJ, Dialect::Goyacc];
    let samples = plain.map(|it| (it, PLAIN.to_owned(), 800)).into_iter().chain([
        (Dialect::Bison, [DECLARATIONS, RULES].concat(), 800),
        (Dialect::Bison, [DECLARATIONS, &RULES.replace("%token D ;", "D: ;")].concat(), 1500),
        (Dialect::Bison, RICH.replace("\nt:", "\np: t s ;\nq: p { $1; } A ;\nt:"), 800),
    ]);
    for (dialect, original, edits) in samples {
        let (mut text, mut syntax, mut hits) = (original.clone(), None, 0);
        for edit in 0..edits {
            if edit % 30 == 0 {
                (text, syntax) = (original.clone(), None);
            }
            let start = text.floor_char_boundary(random.usize(..=text.len()));
            let removed = [0, 0, 0, 1, 3, 20][random.usize(..6)];
            let end = text.floor_char_boundary(start + removed);
            let (inserted, blank) = (insertions[random.usize(..insertions.len())], ["", " "]);
            let blank = blank[random.usize(..2)];
            let new = [&text[..start], blank, inserted, blank, &text[end..]].concat();
            syntax = reused(syntax.unwrap_or_else(|| edited_once(&text, dialect)), &text, &new);
            if syntax.is_some() {
                (text, hits) = (new, hits + 1);
            }
        }
        assert!(hits > edits / 8, "{dialect:?}: {hits}");
    }
}
