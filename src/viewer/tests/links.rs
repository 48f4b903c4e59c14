//! Writing and reading links. `tests/web` opens them in a browser.

use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use proptest::prelude::*;

use super::*;
use crate::viewer::link::Link;

fn with_files(json: &[u8]) -> String {
    let deflated = miniz_oxide::deflate::compress_to_vec(json, 1);
    format!("files={}", BASE64_URL_SAFE_NO_PAD.encode(deflated))
}

fn everything() -> Link {
    Link {
        target: "a b&c#é.toml".into(),
        keys: vec![("plant.leaf.colour".into(), "#ff0=&".into())],
        seconds: 0.1 + 0.2,
        is_paused: true,
        quality: Some(Quality::Fast),
        show: Show::Normals,
        files: [
            ("<b>.lsys".into(), TWIG.into()),
            ("leaf.png".into(), vec![0, 255, 254]),
        ]
        .into(),
        kernels: [("k/fog.wgsl".into(), "// </script>".into())].into(),
    }
}

#[test]
fn a_link_gives_back_all_that_it_was_made_of() {
    for link in [everything(), Link::default()] {
        let fragment = link.fragment().unwrap();
        let is_plain = |c: char| c.is_ascii_alphanumeric() || "-_.=&%".contains(c);
        assert!(fragment.chars().all(is_plain), "{fragment}");
        assert_eq!(Link::parse(&fragment).unwrap(), link);
    }
}

#[test]
fn a_link_of_version_1_opens() {
    let link = Link::parse("open=a.lsys&set=wind.intensity=2&time=1.5&paused&files=q1YqSy0qzszPU7Iy1FEqSa0oKVayqlZK1MsprgSylBIrMvNzrRTclGp1lJIy8xKLMlPBCpL0CvLSgfKOARa2ILns1KK81BywVLJeeXpxDlBOX18hWam2FgA").unwrap();
    assert_eq!(
        (&*link.target, link.seconds, link.is_paused),
        ("a.lsys", 1.5, true)
    );
    assert_eq!(link.keys, [("wind.intensity".to_owned(), "2".to_owned())]);
    assert_eq!(link.files["a.lsys"], b"axiom: F");
    assert_eq!(link.files["b.png"], [0, 255]);
    assert_eq!(link.kernels["c.wgsl"], "// c");
}

#[test]
fn a_bad_link_says_what_is_wrong_with_it() {
    let whole = everything().fragment().unwrap();
    let many: std::collections::BTreeMap<_, _> = (0..257).map(|name| (name, "")).collect();
    let many = serde_json::json!({"version": 1, "texts": many}).to_string();
    for (fragment, cause) in [
        ("opne=oak", "did you mean `open`"),
        ("time=-1", "a number of seconds"),
        ("time=NaN", "a number of seconds"),
        ("time=inf", "a number of seconds"),
        ("set=wind", "KEY=VALUE"),
        ("quality=best", "one of fast, full"),
        (&whole[..whole.len() - 8], "cut short"),
        (&with_files(b"[1, 2"), "damaged"),
        (&with_files(br#"{"version": 2}"#), "of version 2"),
        (&with_files(&vec![b' '; 17 << 20]), "16 MiB"),
        (&with_files(many.as_bytes()), "256 files"),
    ] {
        let error = Link::parse(fragment).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_link_that_no_browser_would_take_is_not_made() {
    let noise =
        (0..250_000u32).flat_map(|n| n.wrapping_mul(n ^ 0x9e37_79b9).rotate_left(n).to_le_bytes());
    let mut link = Link::default();
    link.files.insert("noise.png".into(), noise.collect());
    let error = link.fragment().unwrap_err().to_string();
    assert!(error.contains("does not fit in a link"), "{error}");
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_link_with_a_character_changed_is_refused_or_can_be_passed_on(place: prop::sample::Index, other: char) {
        let mut fragment = everything().fragment().unwrap();
        let place = place.index(fragment.len());
        fragment.replace_range(place..=place, &other.to_string());
        if let Ok(link) = Link::parse(&fragment) {
            prop_assert_eq!(Link::parse(&link.fragment().unwrap()).unwrap(), link);
        }
    }
}

#[test]
fn a_link_holds_the_edits_that_are_showing_and_no_kernel_that_was_swapped_out() {
    let mut viewer = Harness::open("a.lsys", TWIG);
    std::fs::create_dir(viewer.folder.path().join("kernels")).unwrap();
    let fog = viewer.write(
        "kernels/fog.wgsl",
        include_str!("../../../examples/kernels/fog.wgsl"),
    );
    // Opening it again only reads it again, and picking it takes it out of the chain.
    for _ in 0..2 {
        viewer.act(Action::Open(fog.clone()));
        assert_eq!(viewer.session.scene.settings().kernels.chosen().count(), 1);
    }
    viewer.act(Action::Pick("post", fog.to_string_lossy().into_owned()));
    viewer.act(Action::Editor);
    viewer.type_text("F");
    viewer.until_segments(16);
    viewer.act(Action::EditKernel(("cull", "frustum".into())));
    viewer.session.kernel_editor.shown().unwrap().text += "// mine";
    viewer.act(Action::ApplyKernel);
    viewer.session.kernel_editor.shown().unwrap().text += ", and not applied";

    let link = viewer.session.link(vec![fog]).unwrap();
    assert_eq!(Vec::from_iter(link.kernels.keys()), ["cull-frustum.wgsl"]);
    assert!(link.kernels["cull-frustum.wgsl"].ends_with("// mine"));
    let [grammar, scene] = Vec::from_iter(link.files.values()).try_into().unwrap();
    assert_eq!(*grammar, format!("{TWIG}F").as_bytes());
    let scene = String::from_utf8_lossy(scene);
    assert!(
        scene.contains("cull-frustum.wgsl") && scene.contains("a.lsys"),
        "{scene}"
    );

    viewer.type_text("(");
    viewer.until(|session| session.document.fault.is_some());
    assert!(viewer.session.link(Vec::new()).is_err());
}
