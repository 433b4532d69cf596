use super::read;
use crate::Dialect;

pub(super) const RICH: &str = r#"%{
int a; /* é */
%}
%code requires { int b; }
%name-prefix /* old */ "z"
%union { int n; } // types
%token <n> A "a" B
%type <n> s t
%destructor { free($$); } B
%define lr.type ielr
%expect 1
%left '+'
%%
s[r] : s '+' t[x] { $r = $1 + $x.y; /* $9 */ puts("$9"); } // sum
  | A <n>{ $$ = @1.a; }[m] B %prec '+' { $$ = $<n>2 + $m; f($3); }
  | %empty %expect 1 { g(); }
  ;

t: A | B { h(); }
#line 7
  | 'c' /* clash */ 'd' |
%%
int main() { return 'x'; }
"#;

fn is_reread(old: &str, new: &str, dialect: Dialect) -> bool {
    let mut syntax = read(old, dialect);
    let is_reread = syntax.reread(old, new);
    let expected = read(if is_reread { new } else { old }, dialect);
    assert_eq!(format!("{syntax:?}"), format!("{expected:?}"), "from\n{old}\nto\n{new}");
    is_reread
}

#[test]
fn only_edits_to_comments_code_and_layout_are_taken() {
    let edits = [
        ("// sum", "// sums", true),
        ("/* é */", "/* è */", true),
        ("$r = $1", "int x; $r =  $1", true),
        ("int b;", "", true),
        ("  ;\n", "\t;\n", true),
        ("return", "return 1 +", true),
        ("$1", "$2", false),
        ("// sum", "// s\num", false),
        ("g();", "g(); }", false),
        ("int n;", "int m;", false),
    ];
    for (old, new, expected) in edits {
        assert_eq!(is_reread(RICH, &RICH.replacen(old, new, 1), Dialect::Bison), expected, "{new}");
    }
}

#[test]
fn rereading_equals_reading() {
    let insertions = [
        "", "", "", " ", " ", "x", "x", "é", "\n", "\n\n", "{", "}", "/*", "*/", "/", "\"", "'",
        "`", "\\", "$", "$1", "@", "1", ".", "%", "%}", "yyval", "F(",
    ];
    let mut random = fastrand::Rng::with_seed(5);
    let plain = "%{\nint a; // b\n%}\n%token A /* c */\n%%\ns: A { f($1, `a`, 'b'); /* g */ } // h\n \
                 | s A { $$ = $1 + $2; }\n ;\n%%\nrest\n";
    let samples =
        [Dialect::Byacc, Dialect::Goyacc, Dialect::Lrama].map(|it| (it, plain.to_owned(), 600));
    for (dialect, original, edits) in
        samples.into_iter().chain([(Dialect::Bison, RICH.to_owned(), 1200)])
    {
        let (mut text, mut hits) = (original.clone(), 0);
        for edit in 0..edits {
            if edit % 50 == 0 {
                text.clone_from(&original);
            }
            let start = text.floor_char_boundary(random.usize(..=text.len()));
            let end = text.floor_char_boundary(start + random.usize(..5).saturating_sub(2));
            let new = [&text[..start], insertions[random.usize(..insertions.len())], &text[end..]]
                .concat();
            if new != text && is_reread(&text, &new, dialect) {
                (text, hits) = (new, hits + 1);
            }
        }
        assert!(hits > edits / 50, "{dialect:?}: {hits}");
    }
}
