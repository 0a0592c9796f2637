//! From a dump in the shape of DBLP's to a formatted list.

use super::documented;
use crate::common::Folder;

fn dump() -> Folder {
    let folder = Folder::new();
    folder
        .write("dblp.xml", include_bytes!("data/dblp.xml"))
        .write("dblp.dtd", include_bytes!("data/dblp.dtd"));
    folder
}

fn keys(parameters: &[&str]) -> Vec<String> {
    let mut arguments = vec!["run", "-s", "dblp-pick.sxt", "-s", "dblp.xsl", "dblp.xml"];
    arguments.extend(parameters.iter().flat_map(|parameter| ["--param", parameter]));
    let entries = dump().nbst(&arguments).success();
    let key = |rest: &str| rest.split('"').next().unwrap().rsplit('/').next().unwrap().to_owned();
    entries.split(" id=\"").skip(1).map(key).collect()
}

#[test]
fn the_documented_pipeline_formats_a_list() {
    let command = documented("sh");
    let list = dump().nbst(&command.split_whitespace().skip(1).collect::<Vec<_>>()).success();
    let list = list.split_whitespace().collect::<Vec<_>>().join(" ");
    for expected in
        ["Codd", "A relational model of data for large shared data banks.", "10.1145/362384.362685"]
    {
        assert!(list.contains(expected), "{list}");
    }
    assert!(!list.contains("Reuter"), "{list}");
}

#[test]
fn parameters_choose_the_records() {
    assert_eq!(keys(&[]), ["Codd70", "HarderR83", "GottlobKP02"]);
    assert_eq!(keys(&["kinds=book,inproceedings"]), ["GottlobKP02", "Knuth68"]);
    assert_eq!(keys(&["kinds=*", "author=Knuth"]), ["DonaldEKnuth", "Knuth68"]);
    assert_eq!(keys(&["key=journals/", "year=1983"]), ["HarderR83"]);
    assert_eq!(keys(&["kinds=phdthesis"]), [""; 0]);
}

#[test]
fn a_record_becomes_the_tree_of_its_entry() {
    let folder = Folder::new();
    folder.write(
        "in.xml",
        "<dblp><article key='k'><author>Guy L. Steele Jr.</author><author>Wil M. P. van der Aalst 0001</author>\
         <title>An <i>XML</i>-based $.</title><pages>1-2</pages><month>May</month></article></dblp>",
    );
    let expected = "<mlbiblio><article id=\"DBLP:k\" language=\"english\"><author>\
        <name><personname><first>Guy L.</first><last>Steele</last><junior>Jr.</junior></personname></name><and/>\
        <name><personname><first>Wil M. P.</first><von>van der</von><last>Aalst</last></personname></name></author>\
        <title>An <emph emf=\"yes\" bff=\"no\" scf=\"no\" shape=\"italic\"><asitis>XML</asitis></emph>-based <tex>\\$</tex></title>\
        <pages><firstpage>1</firstpage><lastpage>2</lastpage></pages><month><may/></month></article></mlbiblio>";
    assert_eq!(folder.nbst(&["run", "-s", "dblp.xsl", "in.xml"]).success().lines().last(), Some(expected));
}
