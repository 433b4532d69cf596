//! Cuts EBNF into pieces. It has more comments than plain BNF, and terminals that stand for many
//! characters: `[a-z]`, `#x20`, `? a letter ?`.

use crate::dialects::textbook::characters::{closing_bracket, is_space, is_word, run};
use crate::dialects::textbook::lex::{self, Kind, LONGEST_ENCLOSED, Lexeme, Line, rest_of_line};
use crate::{Token, TokenKind};

pub(super) fn lines(text: &str, tokens: &mut Vec<Token>) -> Vec<Line> {
    let plain = lex::scanner(text);
    let last_comment_end = text.rfind("*)");
    // Only GBNF starts at `root`, and there a backslash always escapes.
    let escapes = text
        .lines()
        .any(|it| it.strip_prefix("root").is_some_and(|it| it.trim_start().starts_with("::=")));
    lex::lines_by(text, tokens, |at, fresh| {
        let rest = &text[at..];
        let comment = comment(rest, fresh, last_comment_end >= Some(at + 2));
        let comment = comment.map(|it| Lexeme::Trivia(TokenKind::Comment, it));
        let aside = || aside(rest, fresh).map(|it| Lexeme::Trivia(TokenKind::Inactive, it));
        let piece =
            || piece(&text[..at], rest, escapes).map(|(kind, length)| Lexeme::Piece(kind, length));
        comment.or_else(aside).or_else(piece).unwrap_or_else(|| plain(at, fresh))
    })
}

fn comment(rest: &str, starts_line: bool, closer_follows: bool) -> Option<usize> {
    let line = || &rest[..rest_of_line(rest)];
    let is_remark = || line().contains(is_word) && !line().contains(['=', '→']);
    match rest.as_bytes() {
        [b'(', b'*', next, ..] if closer_follows && !matches!(next, b'|' | b')') => {
            rest[2..].find("*)").map(|end| end + 4)
        }
        [b'#', b' ', ..] => Some(line().len()),
        [b'-', b'-', ..] if starts_line && !rest.starts_with("-->") => Some(line().len()),
        [b';', b' ' | b';', ..] if starts_line && is_remark() => Some(line().len()),
        _ => None,
    }
}

/// A constraint such as `[ WFC: Unique ]`, or a Markdown fence.
fn aside(rest: &str, starts_line: bool) -> Option<usize> {
    if starts_line && rest.starts_with("```") {
        return Some(rest_of_line(rest));
    }
    let inside = rest.strip_prefix('[')?.trim_start_matches(' ');
    let is_constraint = ["WFC:", "VC:", "wfc:", "vc:"].iter().any(|it| inside.starts_with(it));
    is_constraint.then(|| window(rest).find(']')).flatten().map(|end| end + 1)
}

/// As much of the line as a closing mark is looked for in.
fn window(rest: &str) -> &str {
    let rest = &rest[..rest.floor_char_boundary(2 * LONGEST_ENCLOSED)];
    &rest[..rest_of_line(rest)]
}

fn piece(before: &str, rest: &str, escapes: bool) -> Option<(Kind, usize)> {
    let class = |length| (Kind::Class, length);
    match rest.as_bytes() {
        [b'#', b'x', digit, ..] if digit.is_ascii_hexdigit() => {
            Some(class(2 + run(&rest[2..], |c| c.is_ascii_hexdigit())))
        }
        [b'!', b'!', b' ', ..] => Some(class(rest[..rest_of_line(rest)].trim_end().len())),
        [b'?', ..] => special(before, window(rest)).map(class),
        [b'[', ..] => character_class(window(rest), escapes).map(class),
        [b'"' | b'\'' | b'`', ..] => quoted(window(rest), escapes).map(|it| (Kind::Quoted, it)),
        [b'.', b'.', ..] => Some((Kind::Mark, run(rest, |c| c == '.'))),
        [b'<', ..] if rest.starts_with("<?TOKENS?>") => Some((Kind::Directive, "<?TOKENS?>".len())),
        [b'@', ..] if rest.starts_with("@terminals") => Some((Kind::Directive, "@terminals".len())),
        _ if rest.starts_with(is_word) => {
            let mut length = run(rest, is_word);
            while rest[length..].strip_prefix('-').is_some_and(|it| it.starts_with(is_word)) {
                length += 1 + run(&rest[length + 1..], is_word);
            }
            Some((Kind::Word, length + lex::primes(&rest[length..])))
        }
        _ => bracketed(rest).map(|it| (Kind::Bracketed, it)),
    }
}

/// `? any letter ?`, where no operand stands before it.
fn special(before: &str, line: &str) -> Option<usize> {
    let is_operand =
        before.trim_end_matches(is_space).ends_with(['=', ',', '|', '(', '[', '{', '-']);
    let end = is_operand.then(|| line[1..].find('?')).flatten()?;
    line[1..=end].contains(is_word).then_some(end + 2)
}

/// Brackets that cannot be an option, because they hold a range, an escape or only marks.
fn character_class(line: &str, escapes: bool) -> Option<usize> {
    let first = line.find(']')?;
    // The W3C writes `[^'\]`, and GBNF `[\[\]]`.
    let is_escaped =
        line[..first].ends_with('\\') && !line[first + 1..].starts_with([' ', ')', '*', '+']);
    let end = if escapes || is_escaped { closer(line, ']').unwrap_or(first) } else { first };
    let inside = &line[1..end];
    let has_space = inside.contains(' ');
    let is_quotation = inside.starts_with(['"', '\''])
        && quoted(&line[1..], escapes)
            .is_some_and(|it| it > 2 && (it <= inside.len() || line[1 + it..].contains(']')));
    let only_marks = inside.len() > 1 && !inside.contains(|c| is_word(c) || "|[({".contains(c));
    let is_class = inside.starts_with('^')
        || (escapes && !inside.is_empty())
        || (!is_quotation
            && (inside.starts_with("#x")
                || (inside.contains('\\') && !inside.trim_start().starts_with(['"', '\'']))
                || (!has_space && (only_marks || has_range(inside)))));
    is_class.then_some(end + 1)
}

/// `a-z` and `a-zA-Z0-9_`, but not `else-part`.
fn has_range(inside: &str) -> bool {
    let chars: Vec<char> = inside.chars().collect();
    let is_range =
        |it: &[char]| it[1] == '-' && it[0] < it[2] && it[0].is_lowercase() == it[2].is_lowercase();
    let is_long = |word: &str| word.len() > 2 && word.chars().all(char::is_lowercase);
    let is_name = inside.starts_with('<') || inside.split('-').any(is_long);
    chars.windows(3).any(is_range) && !is_name
}

/// The place of the first `close` after the first character that no backslash escapes.
fn closer(line: &str, close: char) -> Option<usize> {
    let mut escaped = false;
    let found = line.char_indices().skip(1).find(|&(_, c)| {
        let closes = c == close && !escaped;
        escaped = c == '\\' && !escaped;
        closes
    });
    found.map(|it| it.0)
}

/// In `'\' x` the backslash is the terminal, and in `"\"x\""` it escapes.
fn quoted(line: &str, escapes: bool) -> Option<usize> {
    let quote = line.chars().next()?;
    if let [a, b, c, after @ ..] = line.as_bytes()
        && (a, b) == (b, c)
        && after.first().is_none_or(|it| b" ,;|)".contains(it))
    {
        return Some(3);
    }
    let first = 1 + line[1..].find(quote)?;
    let after = &line[first + 1..];
    let ends_here = after.is_empty() || after.starts_with([' ', '\t', ')', ']', '|', ',', ';']);
    let end = if escapes || !ends_here { closer(line, quote).unwrap_or(first) } else { first };
    Some(end + 1)
}

/// A name may hold more than in plain BNF: `<select statement: single row>`.
fn bracketed(rest: &str) -> Option<usize> {
    let open = rest.chars().next()?;
    let close = closing_bracket(open)?;
    let inside = window(&rest[open.len_utf8()..]).split_once(close)?.0;
    let is_name =
        inside.starts_with(is_word) && !inside.ends_with(is_space) && !inside.contains([open, '|']);
    is_name.then_some(open.len_utf8() + inside.len() + close.len_utf8())
}
