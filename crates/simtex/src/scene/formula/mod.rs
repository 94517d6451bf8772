//! A file's formulas, with their names looked up and their expressions parsed.

mod curve;
mod expression;
mod functions;

pub(crate) use self::curve::Curve;
pub(crate) use self::expression::Expression;
use self::expression::{Mistake, Name};
use super::names::{Named, advice, undeclared};
use super::schema::field::{Aspect, Field};
use super::schema::formula::steps;
use super::schema::scope::Scope;
use super::schema::{Command, Formula, SceneFile};
use super::syntax::clip;

/// A formula and the place that its result goes to.
#[derive(Clone, Debug)]
pub(crate) struct Slot {
    /// Tells it from the file's other slots.
    pub id: usize,
    /// From the root of the file.
    pub path: Vec<String>,
    pub rule: Rule,
    /// All that its result depends on.
    pub reads: Vec<Read>,
}

/// How a value is worked out.
#[derive(Clone, Debug)]
pub(crate) enum Rule {
    Number(f64),
    /// By its place among the file's params.
    Param(usize),
    Expression(Expression<Variable>),
    Curve(Curve),
    /// `name` is the index of a texture's or an input's name.
    Like {
        name: usize,
        aspect: Aspect,
        scale: Box<Rule>,
    },
    Srgb(Vec<Rule>),
}

/// A name in an expression.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Variable {
    Time,
    Turn,
    Param {
        index: usize,
        component: Option<usize>,
    },
    /// The width, height or depth of the texture or input with this name.
    Side {
        name: usize,
        axis: usize,
    },
    Mips {
        name: usize,
    },
}

/// Something that a formula depends on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Read {
    Time,
    Turn,
    Param(usize),
    Layout { name: usize, aspect: Aspect },
}

impl Rule {
    fn add_reads(&self, reads: &mut Vec<Read>) {
        match *self {
            Self::Number(_) => {}
            Self::Param(index) => reads.push(Read::Param(index)),
            Self::Curve(_) => reads.push(Read::Time),
            Self::Expression(ref expression) => {
                reads.extend(expression.variables().map(|variable| match variable {
                    Variable::Time => Read::Time,
                    Variable::Turn => Read::Turn,
                    Variable::Param { index, .. } => Read::Param(index),
                    Variable::Side { name, .. } | Variable::Mips { name } => {
                        Read::Layout { name, aspect: Aspect::Size }
                    }
                }))
            }
            Self::Like { name, aspect, ref scale } => {
                reads.push(Read::Layout { name, aspect });
                scale.add_reads(reads);
            }
            Self::Srgb(ref channels) => channels.iter().for_each(|channel| channel.add_reads(reads)),
        }
    }
}

/// The slots of all the file's formulas that have no problem, sorted by path.
pub(super) fn compile(file: &SceneFile, scope: &Scope) -> Vec<Slot> {
    let mut formulas: Vec<_> =
        file.formulas.iter().map(|(pointer, formula)| (steps(pointer), formula)).collect();
    formulas.sort_by(|(a, _), (b, _)| a.cmp(b));
    let slot = |(id, (path, formula)): (usize, (Vec<String>, &Formula))| {
        let rule = scope.below(&path, &|scope| Site::at(&path, file, scope)?.compile(formula, scope))?;
        let mut reads = Vec::new();
        rule.add_reads(&mut reads);
        Some(Slot { id, path, rule, reads })
    };
    formulas.into_iter().enumerate().take_while(|_| !scope.is_full()).filter_map(slot).collect()
}

/// The place of a formula, as far as it decides what the formula may say.
#[derive(Clone, Copy)]
struct Site<'a> {
    file: &'a SceneFile,
    /// The texture that `self` stands for.
    owner: Option<&'a str>,
    /// It lies in a zone that can be drawn in turns.
    has_turns: bool,
    /// What a `Like` gives there.
    aspect: Option<Aspect>,
}

impl<'a> Site<'a> {
    fn at(path: &'a [String], file: &'a SceneFile, scope: &Scope) -> Option<Self> {
        let site = Self { file, owner: None, has_turns: false, aspect: SceneFile::SHAPE.at(path).aspect() };
        let steps: Vec<_> = path.iter().map(String::as_str).collect();
        let command = |frame: &str, position: &str| {
            file.timeline.get(&frame.parse::<u64>().ok()?)?.get(position.parse::<usize>().ok()?)
        };
        let found = match steps[..] {
            [map @ ("textures" | "buffers"), name, field, ref rest @ ..] => {
                let has_turns = field == "zones" && !matches!(rest, [_, "repeat"]);
                let is_declared = if map == "textures" {
                    file.textures.contains_key(name)
                } else {
                    file.buffers.contains_key(name)
                };
                is_declared.then_some(Self { owner: Some(name), has_turns, ..site })
            }
            ["groups", name, "update", _] => file.groups.contains_key(name).then_some(site),
            ["params", name, "default", ..] => file.params.contains_key(name).then_some(site),
            ["inputs", name, "default", ..] => file.inputs.contains_key(name).then_some(site),
            ["effects", name, "params", key, ..] => {
                file.effects.get(name).filter(|effect| effect.params.contains_key(key)).map(|_| site)
            }
            ["effects", name, "inputs", key, ..] => {
                file.effects.get(name).filter(|effect| effect.inputs.contains_key(key)).map(|_| site)
            }
            ["timeline", frame, position, _, ref rest @ ..] => command(frame, position).map(|command| {
                let has_turns = match (command, rest) {
                    (Command::Stamp(..), ["repeat"]) | (Command::SetZones(..), [_, "repeat"]) => false,
                    _ => matches!(command, Command::Stamp(..) | Command::SetZones(..)),
                };
                Self { owner: command.target(), has_turns, ..site }
            }),
            _ => None,
        };
        if found.is_none() {
            scope.fail(
                "no formula can stand here, but only in a texture, a buffer, a group, an effect, a command or a default; \
                 write the value out",
            );
        }
        found
    }

    fn compile(self, formula: &Formula, scope: &Scope) -> Option<Rule> {
        let fail = |message: String| {
            scope.fail(message);
            None
        };
        let argument = Self { aspect: None, ..self };
        match (formula, self.aspect) {
            (Formula::Like(name, scale), Some(aspect)) => {
                let name = self.texture(name, &scope.at(0))?;
                let scale = match scale {
                    Some(scale) if aspect == Aspect::Size => argument.compile(scale, &scope.at(1))?,
                    Some(_) => return fail("only a size can be scaled; write `Like(\"name\")`".to_owned()),
                    None => Rule::Number(1.0),
                };
                Some(Rule::Like { name, aspect, scale: Box::new(scale) })
            }
            (Formula::Like(..), None) => {
                fail("`Like` stands only for a size, a format or a sampler".to_owned())
            }
            (Formula::Count(_), _) => fail(
                "`Count` stands only for `threads`, or for the number of `Points`, `Triangles` or `Quads`"
                    .to_owned(),
            ),
            (Formula::Number(number), _) => Some(Rule::Number(*number)),
            (Formula::Param(name), _) => self.file.params.get_index_of(name).map(Rule::Param).or_else(|| {
                let message =
                    format_args!("the scene {}", undeclared("param", name, self.file.params.keys()));
                scope.at(0).blame(Some(name), message);
                None
            }),
            (Formula::Expr(text), _) => {
                let parsed = Expression::parse(text, |name| self.variable(name, scope));
                let report = |Mistake { offset, message }| scope.at(0).fail_at(offset, message);
                parsed.map(Rule::Expression).map_err(report).ok()
            }
            (&Formula::Curve { ref keys, ease, repeat }, _) => {
                Curve::new(keys.clone(), ease, repeat).map_or_else(fail, |curve| Some(Rule::Curve(curve)))
            }
            (Formula::Srgb(channels), _) if matches!(channels.len(), 3 | 4) => (channels.iter().zip(0_u64..))
                .map(|(channel, at)| argument.compile(channel, &scope.at(at)))
                .collect::<Option<_>>()
                .map(Rule::Srgb),
            (Formula::Srgb(_), _) => fail("expected `Srgb(r, g, b)` or `Srgba(r, g, b, a)`".to_owned()),
        }
    }

    /// The index of a name that stands for a texture or a declared input.
    fn texture(self, name: &str, scope: &Scope) -> Option<usize> {
        match scope.names.find(name) {
            Some(Named::Input(_)) => scope.names.index(name),
            None if name == "self" => scope.index(self.owner.unwrap_or(name)),
            _ => scope.index(name),
        }
    }

    /// What a name in an expression stands for. The scene's own names hide `time`, `turn` and `self`.
    fn variable(self, Name { word, member }: Name, scope: &Scope) -> Result<Variable, String> {
        const MEASURES: [&str; 5] = ["width", "height", "depth", "mips", "count"];
        let short = clip(word);
        let is_texture = match scope.names.find(word) {
            Some(named) => !matches!(named, Named::Group(_)),
            None => word == "self" && self.owner.is_some(),
        };
        // A buffer is one row. An effect or an input may stand for either kind.
        let named =
            scope.names.find(word).or_else(|| scope.names.find(self.owner.filter(|_| word == "self")?));
        let measures = match named {
            Some(Named::Buffer(_)) => &["count"][..],
            Some(Named::Texture(_)) => &MEASURES[..4],
            _ => &MEASURES,
        };
        let measure = measures
            .iter()
            .position(|&measure| Some(measure) == member)
            .filter(|_| is_texture)
            .map(|at| at % 4);
        if let Some(axis) = measure {
            let name = self.texture(word, scope).ok_or_else(|| "`self` is no texture here".to_owned())?;
            return Ok(if axis < 3 { Variable::Side { name, axis } } else { Variable::Mips { name } });
        }
        if let Some((index, _, param)) = self.file.params.get_full(word) {
            let position = |letter: &str| ["xyzw", "rgba"].iter().find_map(|set| set.find(letter));
            let component = member.filter(|member| member.len() == 1).and_then(position);
            return match (param.components(), member, component) {
                (None, None, _) => Ok(Variable::Param { index, component: None }),
                (Some(count), _, Some(at)) if at < count => Ok(Variable::Param { index, component }),
                (None, Some(_), _) => {
                    Err(format!("`{short}` is one number, without components; write `{short}`"))
                }
                (Some(count), ..) => {
                    Err(format!("`{short}` has {count} components; take one of them, as in `{short}.x`"))
                }
            };
        }
        match (word, member) {
            ("time", None) => Ok(Variable::Time),
            ("turn", None) if self.has_turns => Ok(Variable::Turn),
            ("turn", None) => Err("only a zone or a stamp has a `turn`, and not in its `repeat`".to_owned()),
            (_, Some(member)) if is_texture => Err(format!(
                "`{short}` has no `{}`; {}",
                clip(member),
                advice(member, measures.iter().copied())
            )),
            (_, None) if is_texture => {
                let noun =
                    named.filter(|named| matches!(named, Named::Buffer(_))).map_or("a texture", Named::noun);
                Err(format!("`{short}` is {noun}; take a number, as in `{short}.{}`", measures[0]))
            }
            ("self", _) => {
                Err("`self` stands for a texture, and this is not in one; name the texture".to_owned())
            }
            _ => {
                let textures = scope.names.iter().filter(|(_, named)| !matches!(named, Named::Group(_)));
                let known = self.file.params.keys().map(String::as_str).chain(textures.map(|(name, _)| name));
                Err(format!(
                    "unknown name `{short}`; {}",
                    advice(word, known.chain(["time", "turn", "self"]))
                ))
            }
        }
    }
}
