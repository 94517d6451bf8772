//! A param's value, which has no type until it meets the shader.

use simtex_shader::Value;

use crate::scene::syntax::Node;

pub(super) fn value(node: Node) -> Option<Value> {
    match node.bracket() {
        Some(bracket) if bracket == '{' || node.has_keys() => {
            let members = node.unique_pairs(member_name);
            Some(Value::Struct(
                members.filter_map(|(name, _, member)| Some((name, value(member)?))).collect(),
            ))
        }
        Some(_) => node.blame_paired_digits().and_then(|()| node.list(value)).map(Value::List),
        None => (node.text().parse::<bool>().ok().map(Value::from))
            .or_else(|| node.as_number().map(Value::Number))
            .or_else(|| node.expected("a number, `true`, `false`, a list or a struct")),
    }
}

fn member_name(key: Node) -> Option<String> {
    key.name().filter(|_| key.bracket().is_none()).map(str::to_owned).or_else(|| key.string())
}
