//! The names of the entry tree's own elements and attributes, interned once.

use std::sync::LazyLock;

use crate::engine::tree::Name;
use crate::field::MONTH_MACROS;

macro_rules! tree_names {
    ($($name:ident)*) => {
        pub(super) struct TreeNames {
            $(pub(super) $name: Name,)*
            pub(super) and_others: Name,
            pub(super) months: [Name; 12],
        }

        pub(super) static NAMES: LazyLock<TreeNames> = LazyLock::new(|| TreeNames {
            $($name: Name::new(stringify!($name)),)*
            and_others: Name::new("and-others"),
            months: MONTH_MACROS.map(Name::new),
        });
    };
}

tree_names! {
    mlbiblio preamble id language biblatex
    asitis emph emf bff scf shape tex foreigngroup group nonemptyinformation
    name personname othername first von last junior abbr sortingkey origin and with
    number inexact year month day season endyear endmonth endday endseason firstpage lastpage
}
