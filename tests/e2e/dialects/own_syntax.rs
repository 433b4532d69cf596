//! Fixes in the dialects that have a writer of their own: CUP, yecc, PLY, SLY and LALRPOP.

use serde_json::json;

use super::{changes, findings};
use crate::support::{Editor, Folder};

const CUP: &str = "terminal N, PLUS, TIMES;\nnon terminal e;\n\ne ::= e PLUS e | e TIMES e | N;\n";
const YECC: &str = "Nonterminals e.\nTerminals n '+' '*'.\nRootsymbol e.\n\n\
    e -> e '+' e.\ne -> e '*' e.\ne -> n.\n";
const PLY: &str = "tokens = ('N',)\n\ndef p_e(p):\n    \"\"\"e : e '+' e\n         | e '*' e\n         \
    | N\"\"\"\n\nyacc.yacc()\n";
const SLY: &str = "class P(Parser):\n    tokens = {N}\n\n    @_('e \"+\" e', 'e \"*\" e', 'N')\n    \
    def e(self, p):\n        pass\n";
const LALRPOP: &str = "grammar;\n\npub E: () = {\n    E \"+\" E => (),\n    E \"*\" E => (),\n    \
    \"(\" E \")\" => (),\n    \"n\" => (),\n};\n";

/// The text after all fixes, which must leave nothing to report.
fn fixed(file: &str, text: &str) -> String {
    let folder = Folder::with(&[(file, text)]);
    folder.run(&["fix", "--write", "--unsafe", file]);
    let result = folder.read(file);
    assert_eq!(findings(&mut Editor::with(file, &result)), [""; 0], "{result}");
    result
}

#[test]
fn operators_get_their_usual_precedence() {
    let cases = [
        ("a.cup", CUP, "precedence left PLUS;\nprecedence left TIMES;\n"),
        ("a.yrl", YECC, "Left 100 '+'.\nLeft 200 '*'.\n"),
        ("a.py", PLY, "precedence = (\n    ('left', '+'),\n    ('left', '*'),\n)\n"),
        (
            "a.py",
            SLY,
            "    precedence = (\n        ('left', \"+\"),\n        ('left', \"*\"),\n    )\n",
        ),
        ("a.lalrpop", LALRPOP, "(level=\"2\")] #[assoc(side=\"left\")]\n    E \"+\" E"),
    ];
    for (file, text, expected) in cases {
        let result = fixed(file, text);
        assert!(result.contains(expected), "{result}");
    }
}

#[test]
fn inlining_keeps_the_values() {
    let yecc = "Nonterminals s o.\nTerminals a b c.\nRootsymbol s.\n\
        s -> o a b : {'$1', '$3'}.\ns -> a c : '$2'.\no -> '$empty' : nil.\no -> c : '$1'.\n";
    assert!(fixed("a.yrl", yecc).contains("s -> a b : {nil, '$2'}."));
    let cup = "terminal A, B, C;\nnon terminal s, o;\n\
        s ::= o A B:b {: RESULT = b; :} | A C;\no ::= | C;\n";
    let result = fixed("a.cup", cup);
    assert_eq!(result.matches("B:b {: RESULT = b; :}").count(), 2, "{result}");
    let lalrpop = "grammar;\npub S: () = { O \"a\" \"b\" => (), \"a\" \"c\" => () };\n\
        O: () = { => (), \"c\" => () };\n";
    assert!(fixed("a.lalrpop", lalrpop).contains("#[inline] O"));
}

#[test]
fn an_undefined_symbol_is_declared_or_given_a_rule() {
    let cases = [
        ("a.cup", CUP.replace("| N", "| N more"), "Create a rule", "non terminal more;"),
        ("a.cup", CUP.replace("| N", "| N DOT"), "Declare", "terminal DOT;"),
        ("a.yrl", YECC.replace("> n", "> n more"), "Create a rule", "more -> '$empty'."),
        ("a.yrl", YECC.replace("> n", "> n '.'"), "Declare", "'*' '.'."),
        ("a.py", PLY.replace("| N", "| N more"), "Create a rule", "def p_more(p):"),
        ("a.py", PLY.replace("| N", "| N DOT"), "Declare", "('N', 'DOT',)"),
        ("a.py", SLY.replace("'N'", "'N more'"), "Create a rule", "    def more(self, p):"),
        ("a.lalrpop", LALRPOP.replace("\"n\"", "\"n\" More"), "Create a rule", "More: () ="),
    ];
    for (file, text, title, expected) in cases {
        let mut editor = Editor::with(file, &text);
        let error = editor.diagnostics().into_iter().find(|it| it["severity"] == 1).unwrap();
        let context = json!({"diagnostics": [error], "only": ["quickfix"]});
        let request = json!({"range": error["range"], "context": context});
        let actions = editor.ask("textDocument/codeAction", request);
        let mut all = actions.as_array().unwrap().iter();
        let action = all.find(|it| it["title"].as_str().unwrap().starts_with(title));
        editor.apply(changes(&editor, &action.unwrap_or_else(|| panic!("{actions}"))["edit"]));
        assert!(editor.text.contains(expected), "{}", editor.text);
        assert!(editor.diagnostics().iter().all(|it| it["severity"] != 1), "{}", editor.text);
    }
}
