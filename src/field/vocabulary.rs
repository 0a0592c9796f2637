//! The names of the tree's own elements and attributes, interned once.

use std::sync::LazyLock;

use super::month::MONTH_MACROS;
use crate::engine::tree::Name;

macro_rules! vocabulary {
    ($($name:ident)*) => {
        pub(crate) struct Vocabulary {
            $(pub(crate) $name: Name,)*
            pub(crate) and_others: Name,
            pub(crate) months: [Name; 12],
        }

        pub(crate) static NAMES: LazyLock<Vocabulary> = LazyLock::new(|| Vocabulary {
            $($name: Name::new(stringify!($name)),)*
            and_others: Name::new("and-others"),
            months: MONTH_MACROS.map(Name::new),
        });
    };
}

vocabulary! {
    mlbiblio preamble id language biblatex
    asitis emph emf bff scf shape tex foreigngroup group nonemptyinformation
    name personname othername first von last junior abbr sortingkey and with
    number inexact year month day endyear endmonth endday firstpage lastpage
}
