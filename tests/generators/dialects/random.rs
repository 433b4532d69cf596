//! Small grammars full of conflicts, in which every nonterminal is of use.

use fastrand::Rng;

const TOKENS: [&str; 3] = ["A", "B", "C"];
const NONTERMINALS: [&str; 3] = ["a", "b", "c"];

pub(super) struct Sketch {
    pub(super) levels: Vec<(&'static str, &'static str)>,
    pub(super) alternatives: Vec<Alternative>,
}

pub(super) struct Alternative {
    pub(super) lhs: &'static str,
    pub(super) rhs: Vec<&'static str>,
    prec: Option<&'static str>,
    /// Happy's `%shift`.
    pub(super) yields: bool,
}

impl Sketch {
    pub(super) fn new(seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        let mut ranked = ["A", "B", "C", "P"];
        random.shuffle(&mut ranked);
        let ranked = &ranked[..random.usize(..=ranked.len())];
        let associativity =
            |random: &mut Rng| random.choice(["left", "right", "nonassoc"]).unwrap();
        let levels = ranked.iter().map(|&it| (associativity(&mut random), it)).collect();
        let mut alternatives =
            vec![Alternative { lhs: "s", rhs: vec!["a"], prec: None, yields: false }];
        let names = &NONTERMINALS[..random.usize(1..=NONTERMINALS.len())];
        let symbols = [&TOKENS, names, names, &["error"]].concat();
        for (index, &lhs) in names.iter().enumerate() {
            let mut sides = vec![pick(&mut random, &TOKENS, 0)];
            sides.extend(
                names
                    .get(index + 1)
                    .map(|&next| [pick(&mut random, &TOKENS, 0), vec![next]].concat()),
            );
            sides.extend((0..random.usize(1..=3)).map(|_| pick(&mut random, &symbols, 1)));
            random.shuffle(&mut sides);
            alternatives.extend(sides.into_iter().map(|rhs| {
                let prec = random.choice(ranked).copied().filter(|_| random.u8(..4) == 0);
                Alternative { lhs, rhs, prec, yields: random.u8(..10) == 0 }
            }));
        }
        Self { levels, alternatives }
    }

    pub(super) fn nonterminals(&self) -> Vec<&'static str> {
        self.alternatives.chunk_by(|a, b| a.lhs == b.lhs).map(|rule| rule[0].lhs).collect()
    }

    pub(super) fn without_empty_rules(mut self) -> Self {
        self.alternatives.iter_mut().filter(|it| it.rhs.is_empty()).for_each(|it| it.rhs.push("A"));
        self
    }

    pub(super) fn yacc(self) -> String {
        self.sections("%token A B C", |it| format!("{};", it.annotated()))
    }

    pub(super) fn menhir(self) -> String {
        self.sections("%token A B C\n%start <unit> s", |it| format!("{} {{ () }}", it.annotated()))
    }

    pub(super) fn happy(self) -> String {
        self.sections("%tokentype {T}\n%token A {A} B {B} C {C}", |it| match it.yields {
            true => format!("{} %shift {{ () }}", it.rhs.join(" ")),
            false => format!("{} {{ () }}", it.annotated()),
        })
    }

    /// `B` becomes a choice of two tokens.
    pub(super) fn lemon(self) -> String {
        let levels = self
            .levels
            .iter()
            .map(|(kind, token)| format!("%{kind} {}.\n", token.replace('B', "B D")));
        let rules = self.alternatives.iter().map(|it| {
            let prec = it.prec.map(|token| format!(" [{token}]")).unwrap_or_default();
            format!("{} ::= {}.{prec}\n", it.lhs, it.rhs.join(" ").replace('B', "B|D"))
        });
        levels.chain(rules).collect()
    }

    fn sections(&self, declarations: &str, write: fn(&Alternative) -> String) -> String {
        let levels: String =
            self.levels.iter().map(|(kind, token)| format!("%{kind} {token}\n")).collect();
        let rules = self.alternatives.chunk_by(|a, b| a.lhs == b.lhs).map(|rule| {
            let sides: Vec<String> = rule.iter().map(write).collect();
            format!("{}: {}\n", rule[0].lhs, sides.join("\n | ").replace(";\n", "\n"))
        });
        format!("{declarations}\n{levels}%%\n{}", rules.collect::<String>())
    }
}

impl Alternative {
    pub(super) fn annotated(&self) -> String {
        self.rhs.join(" ") + &self.prec.map(|token| format!(" %prec {token}")).unwrap_or_default()
    }
}

fn pick(random: &mut Rng, symbols: &[&'static str], fewest: usize) -> Vec<&'static str> {
    (0..random.usize(fewest..=fewest + 2)).map(|_| *random.choice(symbols).unwrap()).collect()
}
