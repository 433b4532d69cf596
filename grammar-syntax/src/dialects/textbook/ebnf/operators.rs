//! Picks out the marks that are operators in this file, and joins the pieces that are one symbol.

use rustc_hash::FxHashSet;

use crate::dialects::textbook::characters::{inside, names_empty_string, plain};
use crate::dialects::textbook::lex::{Kind, Operator, Piece, cover};
use crate::dialects::textbook::outline::WrittenRule;

/// The most words in one name.
const LONGEST_NAME: usize = 12;

pub(super) fn pick_out(text: &str, rules: &mut [WrittenRule]) {
    let style = Style::of(text, rules);
    for rule in rules {
        // `<left paren> ::= (`, as the SQL standard names its characters.
        if let [only] = &mut rule.body[..]
            && only.range.len() == 1.into()
            && matches!(only.kind, Kind::Mark | Kind::Or | Kind::Broken(_))
            && (only.kind != Kind::Or || style.has_bracketed_names)
        {
            only.kind = Kind::Mark;
            continue;
        }
        let mut body: Vec<Piece> = Vec::with_capacity(rule.body.len());
        let mut rest = &rule.body[..];
        while !rest.is_empty() {
            let follows_operand = body.last().is_some_and(|it| ends_operand(*it));
            let (kind, count) = style.next(rest, body.last().filter(|_| follows_operand));
            body.push(Piece { kind, range: cover(&rest[..count]) });
            rest = &rest[count..];
        }
        rule.body = body;
    }
}

fn ends_operand(piece: Piece) -> bool {
    piece.is_symbol() || piece.is_suffix() || piece.kind == Kind::Operator(Operator::Close)
}

/// What the whole file shows of its style.
struct Style<'t> {
    text: &'t str,
    defined: FxHashSet<String>,
    has_bracketed_names: bool,
    has_quotes: bool,
    /// So `[eE]` is a class too, and no option.
    has_classes: bool,
    /// Commas stand between symbols, as in ISO 14977.
    has_commas: bool,
    /// `/` stands between alternatives.
    has_slashes: bool,
    /// `...` repeats, and braces only group, as in the SQL standard.
    has_ellipses: bool,
}

impl<'t> Style<'t> {
    fn of(text: &'t str, rules: &[WrittenRule]) -> Self {
        let pieces = || rules.iter().flat_map(|it| &it.body);
        let pairs = || rules.iter().flat_map(|it| it.body.windows(2));
        let has_quotes = pieces().any(|it| it.kind == Kind::Quoted);
        let is_comma = |it: &Piece| it.is_mark(text, &[","]);
        let opens = |it: &Piece| it.kind == Kind::Or || it.is_mark(text, &["(", "[", "{"]);
        let is_iso = rules.iter().all(|it| it.arrow.text(text) == "=" && it.terminator.is_some());
        let quotes_marks = pieces()
            .any(|it| it.kind == Kind::Quoted && !it.text(text).contains(char::is_alphanumeric));
        let side_by_side = pairs().any(|it| {
            it[0].kind == Kind::Quoted && (it[1].is_name() || it[1].kind == Kind::Quoted)
        });
        Self {
            text,
            defined: rules.iter().map(|it| it.name.name(text)).collect(),
            has_bracketed_names: rules.iter().any(|it| it.name.kind == Kind::Bracketed),
            has_quotes,
            has_classes: pieces()
                .any(|it| it.kind == Kind::Class && it.text(text).starts_with('[')),
            has_commas: pieces().any(is_comma)
                && (is_iso || (quotes_marks && !side_by_side))
                && (has_quotes || !pairs().any(|it| opens(&it[0]) && is_comma(&it[1]))),
            has_slashes: has_quotes && pieces().all(|it| it.kind != Kind::Or),
            has_ellipses: pairs()
                .any(|it| it[0].is_mark(text, &["}"]) && it[1].is_mark(text, &["...", "…"])),
        }
    }

    /// What the first of `pieces` begin, and how many they are. `operand` ends right before them.
    fn next(&self, pieces: &[Piece], operand: Option<&Piece>) -> (Kind, usize) {
        let (text, first) = (self.text, pieces[0]);
        if let Some(count) = self.class(pieces) {
            return (Kind::Class, count);
        }
        if let [open, .., close] = pieces[..self.count(pieces)]
            && operand.is_some_and(|it| it.touches(open))
            && close.is_mark(text, &["}"])
        {
            return (Kind::Operator(Operator::Count), self.count(pieces));
        }
        let is_number = first.text(text).bytes().all(|it| it.is_ascii_digit());
        let operator = match (first.kind, first.text(text)) {
            (Kind::Word, _)
                if is_number
                    && self.has_commas
                    && pieces.get(1).is_some_and(|it| it.is_mark(text, &["*"])) =>
            {
                return (Kind::Operator(Operator::Times), 2);
            }
            (Kind::Word, _) => return (Kind::Word, self.words_in_name(pieces)),
            (Kind::Mark, "(") => Operator::OpenGroup,
            (Kind::Mark, "[") => Operator::OpenOption,
            (Kind::Mark, "{") if self.has_ellipses => Operator::OpenGroup,
            (Kind::Mark, "{") => Operator::OpenRepetition,
            (Kind::Mark, ")" | "]" | "}") => Operator::Close,
            (Kind::Mark, ",") if self.has_commas => Operator::Comma,
            (Kind::Mark, "/") if self.has_slashes => return (Kind::Or, 1),
            (Kind::Mark, "?") if operand.is_some() => Operator::Optional,
            (Kind::Mark, "*") if operand.is_some() => Operator::Star,
            (Kind::Mark, "+" | "..." | "…") if operand.is_some() => Operator::Plus,
            (Kind::Mark, "-") if operand.is_some() && self.has_quotes => Operator::Except,
            (kind, _) => return (kind, 1),
        };
        (Kind::Operator(operator), 1)
    }

    /// How many pieces make `'a'..'z'`, `"0" | ... | "9"`, `[eE]` or `<any letter>`.
    fn class(&self, pieces: &[Piece]) -> Option<usize> {
        let text = self.text;
        let letter =
            |it: &Piece| match it.kind {
                Kind::Quoted => inside(it.text(text)).parse::<char>().ok(),
                _ => it.text(text).parse().ok().filter(|c: &char| {
                    c.is_alphanumeric() && !self.defined.contains(it.text(text))
                }),
            };
        let is_range = |from, to| letter(from).zip(letter(to)).is_some_and(|(from, to)| from < to);
        let is_dots = |it: &Piece| it.is_mark(text, &["..", "...", "…"]);
        match pieces {
            [from, dots, to, ..]
                if (is_dots(dots) || dots.is_mark(text, &["-"])) && is_range(from, to) =>
            {
                Some(3)
            }
            [from, a, dots, b, to, ..]
                if [a.kind, b.kind] == [Kind::Or; 2] && is_dots(dots) && is_range(from, to) =>
            {
                Some(5)
            }
            [name, ..] if name.kind == Kind::Bracketed && !self.has_bracketed_names => {
                let name = name.name(text);
                (!self.defined.contains(&name) && !names_empty_string(&name)).then_some(1)
            }
            [open, ..] if self.has_classes && open.is_mark(text, &["["]) => {
                let close = pieces.iter().take(32).position(|it| it.is_mark(text, &["]"]))?;
                let is_member = |it: &Piece| {
                    it.is_bare() && it.kind != Kind::Or && !self.defined.contains(it.text(text))
                };
                let is_class =
                    pieces[..=close].windows(2).all(|it| it[0].touches(it[1]) && is_member(&it[1]));
                (is_class && close > 1).then_some(close + 1)
            }
            _ => None,
        }
    }

    /// How many pieces make `{2}`, `{2,}` or `{2,4}`; or 0.
    fn count(&self, pieces: &[Piece]) -> usize {
        let is_part =
            |it: &&Piece| it.text(self.text).bytes().all(|it| it.is_ascii_digit() || it == b',');
        let inside = pieces.iter().skip(1).take(3).take_while(is_part).count();
        let is_count =
            pieces[0].is_mark(self.text, &["{"]) && inside > 0 && inside + 1 < pieces.len();
        if is_count { inside + 2 } else { 0 }
    }

    /// `item list` is one name if it has a rule, or if commas part the symbols.
    fn words_in_name(&self, pieces: &[Piece]) -> usize {
        let words = pieces.iter().take(LONGEST_NAME).take_while(|it| it.kind == Kind::Word).count();
        let is_defined =
            |count: usize| self.defined.contains(&plain(&self.text[cover(&pieces[..count])]));
        let unknown = if self.has_commas && !is_defined(1) { words } else { 1 };
        (2..=words).rfind(|&count| is_defined(count)).unwrap_or(unknown)
    }
}
