use expect_test::expect;

use super::read;

fn problems(text: &str) -> String {
    let line =
        |it: &crate::Problem| format!("{:?} «{}» {}\n", it.severity, &text[it.range], it.message);
    read(text).problems.iter().map(line).collect()
}

#[test]
fn each_broken_line_is_reported_and_leaves_the_others() {
    let text = "D [0-9] /* digit */\nD x\nR {R}\n%option foo\n%x A, B\n%%\n{D}+ ;\n{R} ;\n{E} ;\n\
                (a ;\n[z-a] ;\n\"a ;\n+ ;\na{3,2} ;\n/* c */\n<C>a ;\na/b$ ;\nx { f(\ngood return 1;\n";
    expect![[r#"
        Error « /* digit */» a definition runs to the end of its line, so this blank ends up inside a pattern
        Error «D» `D` is defined twice
        Error «{R}» `R` is defined in terms of itself
        Error «foo» flex has no option `foo`
        Error «, B» this line takes only names, with blanks between them
        Error «{E}» `E` is not defined above the first `%%`
        Error «(» this `(` is not closed before the pattern ends
        Error «z-a» this range runs backwards; to match `-`, put it last in the class
        Error «"» this quote is never closed
        Error «+» expected a pattern before `+`; to match it, write `"+"`
        Error «{3,2}» the largest count must be positive, and come last
        Error «/* c */» flex takes this comment for a pattern, because it is not indented
        Warning «C» the start condition `C` is not declared by `%s` or `%x`
        Error «$» a pattern can have only one trailing context, `/` or `$`
        Error «{ f(» this action never ends: a `}` or a `*/` is missing
    "#]].assert_eq(&problems(text));
    let last = read(text).lexer.rules.pop().unwrap();
    assert_eq!(&text[last.range], "good");
}

#[test]
fn a_file_for_another_tool_gets_one_notice() {
    let text = "import java_cup.runtime.*;\n%%\n%class Lexer\n%cup\n%%\n<YYINITIAL> \"a\" { }\n";
    expect![[r#"
        Information «» this file is for JFlex or JLex; only flex and lex files are analysed
    "#]]
    .assert_eq(&problems(text));
}

#[test]
fn every_prefix_of_a_lexer_is_read() {
    let text = "%top{\n int é;\n}\n%{\n#define T(x) return x##_T\nint f(a) int a; { return a; }\n%}\n\
                %option prefix=\"p\"\n%x S\nW (?i:é[[:alpha:]]{-}[a]){1,2}\n%%\n%{\n int n;\n%}\n\
                <S>{\n ^{W}/\"\\x41\" |\n <<EOF>> %{ T(A); %}\n}\n. { for (;;) switch (n) { case 1: f('\\''); } }\n%%\n";
    assert_eq!(problems(text), "");
    for (end, _) in text.char_indices() {
        for cut in [&text[..end], &text[end..]] {
            problems(cut);
        }
    }
}

#[test]
fn a_definition_is_used_only_outside_classes() {
    let text = "A a\nB b\nC c\n%%\n[[:alpha:]\"]{A} ;\n[^]\"]{B} ;\n[[:alpha:]{C}] ;\n";
    let mentions = read(text).mentions;
    let uses: Vec<_> =
        mentions.iter().filter(|it| !it.declares).map(|it| &text[it.range]).collect();
    assert_eq!(uses, ["A", "B"]);
}

#[test]
fn comments_in_patterns_that_never_close_are_not_all_searched() {
    assert!(read(&format!("%%\n{}", "(?#\n".repeat(300_000))).damaged);
}

#[test]
fn a_break_before_the_return_may_skip_the_text() {
    let file = read("%%\na { if (x) break; return 1; }\nb { while (x) break; return 1; }\n");
    let skips = Vec::from_iter(file.lexer.actions.all_effects().map(|it| it.may_skip));
    assert_eq!(skips[..2], [true, false]);
}
