//! Takes `..` out of a path without asking the file system.

/// `a/../b` becomes `b`. A `..` that has no folder before it stays.
pub(crate) fn without_parents(path: &str) -> String {
    let (source, rest) = path.split_at(path.find("://").map_or(0, |at| at + "://".len()));
    let mut parts = Vec::new();
    for part in rest.split('/') {
        let is_folder = |last: &mut &str| !matches!(*last, "" | "." | "..") && !last.ends_with(':');
        if part != ".." || parts.pop_if(is_folder).is_none() {
            parts.push(part);
        }
    }
    source.to_owned() + &parts.join("/")
}

#[cfg(test)]
mod tests {
    use super::without_parents;

    #[test]
    fn a_parent_cancels_a_folder_and_nothing_else() {
        assert_eq!(without_parents("a/b/../../c/d/../e.png"), "c/e.png");
        assert_eq!(without_parents("a/../../e.png"), "../e.png");
        assert_eq!(without_parents("/a/../e.png"), "/e.png");
        assert_eq!(without_parents("pack://a/../../e.png"), "pack://../e.png");
        assert_eq!(without_parents("C:/../e.png"), "C:/../e.png");
    }
}
