//! Months, years, dates and pages.

use super::{assert_plain, assert_trees};
use crate::field::biblatex::{Derived, derive, standard_type};

#[test]
fn a_month_has_many_spellings() {
    let spellings = [
        "aug",
        "August",
        "AUG.",
        "8",
        "08",
        "{Aug}",
        r"ao{\^u}t",
        "agosto",
        "sierpnia",
        "август",
        "8月",
        "八月",
    ];
    for value in spellings {
        assert_trees("month", &[(value, "<aug></>")]);
    }
    assert_trees(
        "month",
        &[
            ("Sept.", "<sep></>"),
            (r#"M\"arz"#, "<mar></>"),
            ("červen", "<jun></>"),
            ("Jul./Aug.", "<jul></>/<aug></>"),
            ("13", "13"),
        ],
    );
}

#[test]
fn a_month_field_gives_its_days_or_season() {
    assert_trees(
        "month",
        &[
            ("10~January", "< month=1 day=10>10⎵<jan></>"),
            ("May 1st", "< month=5 day=1><may></> 1st"),
            ("3 de mayo", "< month=5 day=3>3 de <may></>"),
            ("3月24日", "< month=3 day=24>3月24日"),
            ("24--27 March", "< month=3 day=24 endmonth=3 endday=27>24–27 <mar></>"),
            ("Jan 30 - Feb 2", "< month=1 day=30 endmonth=2 endday=2><jan></> 30 - <feb></> 2"),
            ("Fall", "< season=3>Fall"),
            ("30 February", "30 <feb></>"),
            ("May 1999", "<may></> 1999"),
            ("May 1 or 2", "<may></> 1 or 2"),
            ("3/4", "3/4"),
        ],
    );
}

#[test]
fn years_have_their_number() {
    assert_trees(
        "year",
        &[
            ("1984", "1984"),
            ("ca1492", "< number=1492 inexact=circa>ca1492"),
            ("154?", "< number=1540 inexact=digits>154?"),
            ("15??", "< number=1500 inexact=digits>15??"),
            ("1543?", "< number=1543 inexact=uncertain>1543?"),
            ("-44", "< number=-44>-44"),
            ("ca-44", "< number=-44 inexact=circa>ca-44"),
            ("44 BC", "< number=-44>44 BC"),
            ("1968--90", "< number=1968>1968–90"),
            (r"{\noopsort{1973b}}1973", r"< number=1973><tex>{\noopsort{1973b}}</>1973"),
            ("in press", "in press"),
        ],
    );
}

#[test]
fn dates_have_their_parts() {
    assert_trees(
        "urldate",
        &[
            ("2019-03-02", "< year=2019 month=3 day=2>2019-03-02"),
            ("2019/03/02", "< year=2019 month=3 day=2>2019/03/02"),
            ("2019-03-02T10:00:00Z", "< year=2019 month=3 day=2>2019-03-02T10:00:00Z"),
            ("2019-12/2020", "< year=2019 month=12 endyear=2020>2019-12/2020"),
            ("2019-21", "< year=2019 season=1>2019-21"),
            ("2 March 2019", "< year=2019 month=3 day=2>2 March 2019"),
            ("n.d.", "n.d."),
        ],
    );
}

#[test]
fn biblatex_fields_stand_in() {
    for (date, year) in [
        ("2019-03", "2019"),
        ("1988/1992", "1988--1992"),
        ("1988/..", "1988--"),
        ("-0044", "-44"),
        ("1492~", "ca.~1492"),
        ("199X", "199?"),
    ] {
        assert_eq!(derive("year", "book", date), Some(Derived::Text(year.into())));
    }
    assert_eq!(derive("month", "book", "2019-03-02"), Some(Derived::Month(2)));
    assert_eq!([derive("month", "book", "2019"), derive("school", "techreport", "MIT")], [None, None]);
    for (kind, standard) in
        [("mathesis", "mastersthesis"), ("M.Sc. thesis", "mastersthesis"), ("", "phdthesis")]
    {
        assert_eq!(standard_type("thesis", kind), Some(standard));
    }
}

#[test]
fn any_dash_parts_pages() {
    for dash in
        ["-", "--", "---", " - ", " -- ", "–", "—", "−", "‐", r"{\textendash}", r"\textendash ", "&ndash;"]
    {
        assert_trees("pages", &[(&format!("12{dash}19"), "<firstpage>12</><lastpage>19</>")]);
    }
    assert_trees(
        "pages",
        &[
            ("e1003", "<firstpage>e1003</>"),
            ("{12-19}", "<firstpage>12</><lastpage>19</>"),
            ("M-1--M-5", "<firstpage>M-1</><lastpage>M-5</>"),
            ("7, 41-43, 50--52", "7, 41–43, 50–52"),
            ("43+", "43+"),
            ("43--", "43–"),
        ],
    );
    assert_plain("pages", &[("12–19", "12--19"), ("12-19", "12-19")]);
}

#[test]
fn the_order_of_day_and_month_is_not_guessed() {
    assert_trees(
        "date",
        &[("02.03.2019", "< year=2019 month=3 day=2>02.03.2019"), ("02/03/2019", "< year=2019>02/03/2019")],
    );
}
