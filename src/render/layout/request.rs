//! What a layout is written for, and what sets its entry apart from others that would be cited alike.

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Purpose {
    /// An entry in the list.
    #[default]
    Entry,
    Sorting,
    Citation,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum GivenNames {
    #[default]
    AsStyled,
    Initials,
    Whole,
}

impl GivenNames {
    pub(super) const ALL: [GivenNames; 3] = [GivenNames::AsStyled, GivenNames::Initials, GivenNames::Whole];
}

#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct Distinction {
    /// The fewest names to show, whatever the style's limit.
    pub(super) names: usize,
    /// For each name in turn.
    pub(super) given_names: Vec<GivenNames>,
    /// Whether the parts of the layout that are only for ambiguous entries are shown.
    pub(super) is_ambiguous: bool,
    pub(super) year_suffix: String,
}

impl Distinction {
    pub(super) fn given_names(&self, position: usize) -> GivenNames {
        self.given_names.get(position).copied().unwrap_or_default()
    }

    pub(super) fn set_given_names(&mut self, position: usize, level: GivenNames) {
        if self.given_names.len() <= position {
            self.given_names.resize(position + 1, GivenNames::AsStyled);
        }
        self.given_names[position] = level;
    }
}

#[derive(Default)]
pub(super) struct Request {
    pub(super) purpose: Purpose,
    pub(super) distinction: Distinction,
}
