//! The roles of the parts of a printed term, and how they follow a path into it.

/// What a part of a printed term is to the reader.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    #[default]
    Plain,
    Context,
    /// The part of the context that the next step captures or throws away.
    Captured,
    Redex,
    Difference,
}

/// Roles along one path into a term. Each holds from its depth inwards, until the next.
#[derive(Clone, Debug, Default)]
pub struct Marks {
    pub path: Vec<usize>,
    pub roles: Vec<(usize, Role)>,
}

impl Marks {
    /// Where `role` begins.
    pub fn depth_of(&self, role: Role) -> Option<usize> {
        self.roles.iter().find(|(_, it)| *it == role).map(|(depth, _)| *depth)
    }
}

/// Where a subterm stands.
#[derive(Clone, Copy)]
pub(super) struct Site<'m> {
    /// The nodes of the term above it.
    pub depth: usize,
    /// Those of them that the reader sees as nesting.
    pub nesting: usize,
    pub role: Role,
    /// `Some` while it lies on their path.
    pub marks: Option<&'m Marks>,
}

impl<'m> Site<'m> {
    pub fn at(self, path: &[usize]) -> Site<'m> {
        let marks = self.marks.filter(|_| self.leads_to(path));
        let depth = self.depth + path.len();
        let begun = marks.and_then(|marks| marks.roles.iter().rfind(|(at, _)| *at <= depth));
        Site { depth, nesting: self.nesting + 1, role: begun.map_or(self.role, |(_, role)| *role), marks }
    }

    /// Whether the marks go on along `path`.
    pub fn leads_to(self, path: &[usize]) -> bool {
        self.marks
            .is_some_and(|marks| marks.path.get(self.depth..).is_some_and(|rest| rest.starts_with(path)))
    }

    pub fn is_above_mark(self) -> bool {
        self.marks.is_some_and(|marks| marks.path.len() > self.depth)
    }

    /// For a term that is shown as one thing: a mark inside it takes it whole.
    pub fn as_a_whole(self) -> Site<'m> {
        let last = self.marks.and_then(|marks| marks.roles.last());
        Site { role: last.map_or(self.role, |(_, role)| *role), marks: None, ..self }
    }
}
