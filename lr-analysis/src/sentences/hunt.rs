//! Trying sentences through some aims until one shows what is sought.
//!
//! Each round walks further for contexts than the last. It tries the shortest sentence of each new
//! context, and as many random ones. What a random sentence shows is kept while its random choices
//! are undone one by one.

use super::contexts::{Context, Contexts};
use super::engine::{Engine, mix, pick};
use super::outline::{Aim, Sketch};
use super::speller::{STEPS_PER_TOKEN, Sentence, Speller};
use crate::Poll;
use crate::search::meter::Meter;
use crate::search::parallel;

/// So many aims at most share one walk, so that the cores get like shares.
const AIMS_PER_JOB: usize = 12;
const FIRST_WALK: usize = 3_000;
const LONGEST_WALK: usize = 400_000;
const FIRST_TRIES: usize = 3;
const MOST_TRIES: usize = 400;
const MOST_SHRINKS: usize = 60;
const CHANCES: [u8; 5] = [0, 30, 70, 130, 210];

/// The steps for each aim: an equal share of `total`, within bounds.
#[derive(Clone, Copy)]
pub(super) struct Budget {
    pub(super) total: usize,
    pub(super) most: usize,
}

/// An aim gets this much at least, even if that overdraws the total, up to the two limits below.
const FEWEST_STEPS: usize = 4_000;
const MOST_TOTALS: usize = 10;
const MAX_STEPS: usize = 80_000_000;
/// No hunt tries more aims.
pub(super) const MOST_AIMS: usize = MAX_STEPS / FEWEST_STEPS;

/// What is sought. A sentence may show one of several kinds of thing.
pub(super) trait Quarry: Sync {
    type Kind: Copy + PartialEq + Send;

    /// Aims that share a walk are given up after so many random walks that showed nothing for any.
    const BARREN_WALKS: usize = usize::MAX;

    fn shown_by(&self, aim: Aim, sentence: &Sentence, meter: &Meter) -> Option<Self::Kind>;

    /// Whether nothing more is to be had from the aim.
    fn is_all(&self, _: Aim, found: &[(Self::Kind, Sentence)]) -> bool {
        !found.is_empty()
    }
}

/// The shortest sentence that was found for each kind.
pub(super) type Catch<K> = Vec<(K, Sentence)>;

impl Engine<'_> {
    /// A catch for each of `aims`. Those that share a walk should be next to each other.
    pub(super) fn hunt<Q: Quarry>(
        &self,
        aims: &[Aim],
        quarry: &Q,
        budget: Budget,
        poll: Poll,
    ) -> Vec<Catch<Q::Kind>> {
        // An aim's first sentence is finished whatever its share, and a long rule makes that costly.
        let longest_rule = self.grammar.rules().map(|it| self.grammar.rhs(it).len()).max();
        let least = FEWEST_STEPS.max(STEPS_PER_TOKEN * longest_rule.unwrap_or(0));
        let affordable = MAX_STEPS.min(MOST_TOTALS * budget.total) / least;
        let tried = &aims[..aims.len().min(affordable.max(1))];
        let share = (budget.total / tried.len().max(1)).min(budget.most).max(FEWEST_STEPS);
        let walks = tried.chunk_by(|a, b| a.origin(self) == b.origin(self));
        let jobs: Vec<&[Aim]> = walks.flat_map(|it| it.chunks(AIMS_PER_JOB)).collect();
        let caught = parallel::map(&jobs, poll, |aims, poll| {
            Hunt { engine: self, quarry, meter: &Meter::new(poll) }.run(aims, share * aims.len())
        });
        caught
            .into_iter()
            .flatten()
            .chain(std::iter::repeat_with(Vec::new))
            .take(aims.len())
            .collect()
    }

    pub(super) fn sentence(
        &self,
        aim: Aim,
        contexts: Option<&Contexts>,
        sketch: &Sketch,
        longest: usize,
        meter: &Meter,
    ) -> Option<Sentence> {
        meter.spend(20);
        let outline = self.outline(aim, contexts, sketch, meter)?;
        let forced = aim.forced(self);
        Speller { engine: self, forced, sketch, favourites: None, meter }.spell(&outline, longest)
    }
}

impl Sketch {
    pub(super) fn random(context: Option<Context>, seed: u64) -> Self {
        let draw = |salt, values: &[usize]| pick(values, mix(seed, salt)).unwrap_or(0);
        Self {
            context,
            variant: mix(seed, 0) as u32 as usize,
            seed: mix(seed, 1),
            depth: draw(2, &[0, 0, 1, 2, 3, 5, 8]),
            height: draw(3, &[0, 0, 1, 2, 4, 7]),
            chance: CHANCES[draw(4, &[0, 1, 1, 2, 2, 3, 3, 4])],
            tamed: Vec::new(),
        }
    }
}

struct Hunt<'a, Q> {
    engine: &'a Engine<'a>,
    quarry: &'a Q,
    meter: &'a Meter<'a>,
}

impl<Q: Quarry> Hunt<'_, Q> {
    fn run(&self, aims: &[Aim], budget: usize) -> Vec<Catch<Q::Kind>> {
        let (engine, meter) = (self.engine, self.meter);
        let mut caught: Vec<Catch<Q::Kind>> = aims.iter().map(|_| Vec::new()).collect();
        let (spot, item) = aims[0].origin(engine);
        let spots = spot
            .as_ref()
            .map_or_else(|| engine.approaches.homes(engine.facts.lhs(item)), std::slice::from_ref);
        let (mut walk, mut tries, mut is_random) = (FIRST_WALK, FIRST_TRIES, false);
        let mut random_walks = 0;
        for round in 0.. {
            let open = (0..aims.len()).filter(|&it| !self.quarry.is_all(aims[it], &caught[it]));
            let (open, left) = (open.collect::<Vec<_>>(), budget.saturating_sub(meter.spent()));
            if open.is_empty() || left < FEWEST_STEPS / 2 {
                break;
            }
            let seed = mix(item.index() as u64, round);
            let contexts = Contexts::new(
                engine,
                spots,
                item,
                is_random.then_some(seed),
                walk.min(left / 2),
                meter,
            );
            let mut any_context = false;
            for (number, &index) in open.iter().enumerate() {
                let share = budget.saturating_sub(meter.spent()) / (open.len() - number);
                let round = Round { contexts: &contexts, tries, seed: mix(seed, index), share };
                any_context |= self.try_aim(aims[index], round, &mut caught[index]);
            }
            random_walks += usize::from(is_random);
            let is_barren = random_walks >= Q::BARREN_WALKS && caught.iter().all(Vec::is_empty);
            if is_barren || contexts.is_complete && !any_context {
                break;
            }
            // The shortest ways come first, and a larger walk is due as long as it finds more.
            is_random = contexts.is_complete && round > 0 || walk == LONGEST_WALK;
            (walk, tries) = ((walk * 6).min(LONGEST_WALK), (tries * 4).min(MOST_TRIES));
        }
        caught
    }

    /// Tells whether the aim has any context.
    fn try_aim(&self, aim: Aim, round: Round, caught: &mut Catch<Q::Kind>) -> bool {
        let Round { contexts, tries, seed, share } = round;
        let is_exhausted = self.meter.allow(share);
        let reading;
        let (all, variants) = match aim {
            Aim::Reduce { token, .. } => {
                self.meter.spend(contexts.all.len() / 4);
                reading = contexts.reading(self.engine, token);
                (&reading, 1)
            }
            Aim::Shift { spot, token, .. } => {
                let state = self.engine.approaches.at(spot).state;
                (&contexts.all, self.engine.tables.moved(state, token).0.len())
            }
            Aim::Rule(_) => (&contexts.all, 1),
        };
        let firsts = &all[..all.partition_point(|it| it.rank == 0)];
        let plain =
            all.iter().flat_map(|&it| (0..variants).map(move |variant| (Some(it), variant)));
        let mut plain =
            plain.map(|(context, variant)| Sketch { context, variant, ..Sketch::default() });
        for number in 0..if all.is_empty() { 0 } else { 2 * tries } {
            let is_all = self.quarry.is_all(aim, caught);
            // Plain sentences are few, so the rest of them are still tried for a shorter one.
            let sketch = match (number < tries).then(|| plain.next()).flatten() {
                _ if is_exhausted() && number > 0 => break,
                Some(sketch) => sketch,
                None if is_all => break,
                None => {
                    let seed = mix(seed, number);
                    Sketch::random(pick(if seed & 1 == 0 { firsts } else { all }, seed >> 1), seed)
                }
            };
            let longest = caught.iter().map(|it| it.1.tokens.len().saturating_sub(1)).max();
            let longest = longest.filter(|_| is_all).unwrap_or(usize::MAX);
            let Some((kind, sentence)) = self.attempt(aim, contexts, &sketch, longest) else {
                continue;
            };
            match caught.iter_mut().find(|it| it.0 == kind) {
                None => caught.push((kind, self.shrink(aim, contexts, sketch, kind, sentence))),
                Some(known) if sentence.tokens.len() < known.1.tokens.len() => known.1 = sentence,
                Some(_) => {}
            }
        }
        !all.is_empty()
    }

    fn attempt(
        &self,
        aim: Aim,
        contexts: &Contexts,
        sketch: &Sketch,
        longest: usize,
    ) -> Option<(Q::Kind, Sentence)> {
        let sentence = self.engine.sentence(aim, Some(contexts), sketch, longest, self.meter)?;
        Some((self.quarry.shown_by(aim, &sentence, self.meter)?, sentence))
    }

    fn shrink(
        &self,
        aim: Aim,
        contexts: &Contexts,
        mut sketch: Sketch,
        kind: Q::Kind,
        mut best: Sentence,
    ) -> Sentence {
        let keep = |sketch: &mut Sketch, best: &mut Sentence, simpler: Sketch| {
            let found = self.attempt(aim, contexts, &simpler, best.tokens.len());
            found.filter(|it| it.0 == kind).map(|it| (*sketch, *best) = (simpler, it.1)).is_some()
        };
        for _ in 0..2 {
            if sketch.chance > 0 {
                let simpler = Sketch { chance: 0, ..sketch.clone() };
                keep(&mut sketch, &mut best, simpler);
            }
            for depth in 0..sketch.depth {
                let simpler = Sketch { depth, ..sketch.clone() };
                if keep(&mut sketch, &mut best, simpler) {
                    break;
                }
            }
            for height in 0..sketch.height {
                let simpler = Sketch { height, ..sketch.clone() };
                if keep(&mut sketch, &mut best, simpler) {
                    break;
                }
            }
            let mut needed = Vec::new();
            for _ in 0..MOST_SHRINKS {
                let Some(&whim) = best.whims.iter().find(|it| !needed.contains(*it)) else { break };
                let mut simpler = sketch.clone();
                simpler.tamed.push(whim);
                if !keep(&mut sketch, &mut best, simpler) {
                    needed.push(whim);
                }
            }
        }
        best
    }
}

struct Round<'a> {
    contexts: &'a Contexts,
    /// How many plain sentences are tried, and how many random ones.
    tries: usize,
    seed: u64,
    /// The steps that the aim may take.
    share: usize,
}
