use super::read;
use super::reread::RICH;
use crate::Dialect;
use crate::yacc::read_reusing;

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

fn is_reused(old: &str, new: &str, dialect: Dialect) -> bool {
    let Some(syntax) = read_reusing(read(old, dialect), old, new) else { return false };
    let expected = read(new, dialect);
    assert_eq!(format!("{syntax:?}"), format!("{expected:?}"), "from\n{old}\nto\n{new}");
    true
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
fn a_comment_that_runs_away_is_found_in_a_rule_that_is_not_edited() {
    let old = "%%\ns: 'a' ;\nt: /* open\n ;\nu: 'b' /* shut */ ;\nv: ;\nw: ;";
    let new = old.replace("s: 'a'", "s: u");
    assert!(read(&new, Dialect::Bison).damaged);
    assert!(!is_reused(old, &new, Dialect::Bison));
}

#[test]
fn reusing_equals_reading() {
    let insertions: Vec<_> =
        r#"x r2 r8 u B U error : ; | {} {$1} {$r4} { } /* */ /**/ // ' " ` '+' '~' "a"
        "b" "long" \ $ , . [l] <n> ( %% %prec %empty %token %left %start %glr-parser %union{} 0 é"#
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
        (Dialect::Bison, [DECLARATIONS, RULES].concat(), 2500),
        (Dialect::Bison, RICH.replace("\nt:", "\np: t s ;\nq: p { $1; } A ;\nt:"), 800),
    ]);
    for (dialect, original, edits) in samples {
        let (mut text, mut hits) = (original.clone(), 0);
        for edit in 0..edits {
            if edit % 30 == 0 {
                text.clone_from(&original);
            }
            let start = text.floor_char_boundary(random.usize(..=text.len()));
            let removed = [0, 0, 0, 1, 3, 20][random.usize(..6)];
            let end = text.floor_char_boundary(start + removed);
            let (inserted, blank) = (insertions[random.usize(..insertions.len())], ["", " "]);
            let blank = blank[random.usize(..2)];
            let new = [&text[..start], blank, inserted, blank, &text[end..]].concat();
            if is_reused(&text, &new, dialect) {
                (text, hits) = (new, hits + 1);
            }
        }
        assert!(hits > edits / 8, "{dialect:?}: {hits}");
    }
}
