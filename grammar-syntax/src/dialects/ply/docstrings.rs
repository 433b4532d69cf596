//! PLY's rules: the lines `name : a b` and `| c` in the docstring of a `p_` function.

use text_size::TextRange;

use super::Reader;
use super::python::{Function, ScopeKind, Word};
use super::rules::Written;
use crate::{ProblemKind, Role, Severity, TokenKind};

impl Reader<'_, '_> {
    pub(super) fn docstring_rules(&mut self, function: &Function) {
        let name = self.source.range(function.name);
        let Some((docstring, code)) = function.docstring(self.source) else {
            if !function.decorators.is_empty() {
                return self.is_computed(name, "a decorator gives this function its rules");
            }
            let message = "PLY skips this function, because it has no docstring with a rule";
            self.cursor.builder.report(Severity::Warning, ProblemKind::IgnoredText, name, message);
            return;
        };
        self.check_parameters(function);
        let (mut alternatives, mut lhs) = (Vec::new(), None);
        for (words, end) in docstring.lines() {
            let (head, opener, symbols) = match &words[..] {
                [bar, symbols @ ..] if bar.text == "|" && lhs.is_some() => (None, bar, symbols),
                [name, colon, symbols @ ..] if matches!(colon.text, ":" | "::=") => {
                    (Some(name), colon, symbols)
                }
                _ => {
                    self.misshapen_line(&words);
                    continue;
                }
            };
            self.mark(
                if head.is_some() { TokenKind::Defines } else { TokenKind::Or },
                opener.range,
            );
            lhs = head.map(|it| self.left_side(*it)).or(lhs);
            let Some(lhs) = lhs else { continue };
            let mut written = Written::new(lhs, head.map(|it| it.range), opener.range, end);
            for word in self.without_prec(symbols, &mut written) {
                let symbol = self.plain_symbol(*word, Role::Use);
                written.push(symbol, word.range);
            }
            alternatives.push(written);
        }
        self.end_function(function, alternatives, code);
    }

    fn misshapen_line(&mut self, words: &[Word]) {
        let (first, builder) = (words[0], &mut self.cursor.builder);
        let glued = words.iter().take(2).find_map(|word| {
            let mark = ["::=", ":", "|"].into_iter().find(|it| word.text.contains(it))?;
            (word.text != mark && &builder.text[word.range] == word.text).then_some((word, mark))
        });
        match glued {
            Some((word, mark)) => {
                let spaced = word.text.replacen(mark, &format!(" {mark} "), 1);
                let problem = builder
                    .syntax_error(word.range, format!("PLY needs white space around `{mark}`"));
                problem.fix_by(format!("Put spaces around `{mark}`"), word.range, spaced.trim());
            }
            None => {
                let line = TextRange::new(first.range.start(), words[words.len() - 1].range.end());
                let message = match first.text {
                    "|" => "this `|` follows no rule in its docstring",
                    _ => {
                        "expected `name :` or `|`, since PLY reads every line of the docstring as a rule"
                    }
                };
                builder.syntax_error(line, message);
            }
        }
    }

    /// PLY passes one argument, after the `self` of a method.
    fn check_parameters(&mut self, function: &Function) {
        let own = &self.outline.scopes[function.scope];
        let positional = own.arguments.iter().map(|it| self.source.text(it.start));
        let count = positional.take_while(|&it| it != "*").filter(|&it| it != "/").count();
        let is_method = self.outline.scopes[own.parent].kind == ScopeKind::Class;
        // A class may be handed over as it is, and a function may be put into a class later.
        let is_plain_call = self.host.calls.iter().any(|(arguments, _)| {
            arguments.clone().take(64).all(|it| self.source.text(it) != "module")
        });
        let fits = count == 1 || count == 2 && (is_method || !is_plain_call);
        if !fits && function.decorators.is_empty() {
            let wanted = if is_method { "(self, p)" } else { "(p)" };
            let message = format!("PLY needs this function to take exactly `{wanted}`");
            self.cursor.refuse(
                ProblemKind::InvalidDeclaration,
                self.source.range(function.name),
                message,
            );
        }
    }

    /// Says which functions PLY never sees, and which other grammar is not read.
    pub(super) fn report_left_out(&mut self) {
        let (source, builder) = (self.source, &mut self.cursor.builder);
        for (earlier, later) in &self.host.replaced {
            let name = source.text(earlier.name);
            let message = format!(
                "PLY never sees this rule, because a later function is also called `{name}`"
            );
            let problem = builder.report(
                Severity::Warning,
                ProblemKind::Redeclaration,
                source.range(earlier.name),
                message,
            );
            problem.also(source.range(later.name), "the later one");
        }
        if let Some(rival) = self.host.rival {
            let message =
                "this belongs to another grammar. Only the largest one in a file is analysed";
            builder.report(
                Severity::Information,
                ProblemKind::IgnoredText,
                source.range(rival.name),
                message,
            );
        }
    }
}
