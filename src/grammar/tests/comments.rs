use super::*;

#[test]
fn a_comment_ends_its_line_and_not_its_rule() {
    let comments = [
        "// a shoot",
        "# a shoot",
        "/// a shoot",
        "## a shoot",
        "// was: A -> FF, then A -> F",
        "// A -> FF",
        "# F = FF",
        "// see /* above",
        "// - left and right",
        "// 2",
        "// 枝",
        "# shoot (unfinished",
        "/* a shoot */",
    ];
    for comment in comments {
        for rule in [
            format!("A -> G {comment}\n  [-G] {comment}\n  A"),
            format!("A = G\t{comment}\n[-G]A {comment}"),
            format!("A -> G \\ {comment}\n[-G] \\\nA"),
            format!("A -> G\n  {comment}\n  [-G]\n{comment}\n  A"),
            format!("A {comment}\n  -> G[-G]A : 1 {comment}"),
        ] {
            let text = format!("n = 1 {comment}\naxiom: A {comment}\n{rule}\n");
            assert_eq!(derive(&text, 1), "G[-G]A", "{text}");
            assert_eq!(warnings(&text), "", "{text}");
        }
    }
}

#[test]
fn comments_end_their_lines_wherever_they_stand() {
    for (text, expected) in [
        ("axiom: A\nA -> F(1 + // a half\n  2)F", "F(3)F"),
        ("axiom: A\nA -> F {the trunk} [+F]", "F[+F]"),
        ("axiom: A\nA -> F# the trunk\n  F", "FF"),
        ("axiom: A\nA -> F // the trunk \\\nF", "FF"),
        ("axiom: A\nA -> F\n/* one\n\ntwo */\n  [F]", "F[F]"),
        ("axiom: A\nA -> F\n  //[+F] /* a twig */\n  F", "F//[+F]F"),
        ("//****\naxiom: A\nbind A: draw // /*\nA -> FA", "FA"),
        ("axiom: A\nrules: (A → FB), (B → A) // B", "FB"),
        ("axiom: A\nn: 1, angle: 30 # 45, 60\nA -> F", "F"),
        (
            "Lsystem: 1\nAxiom: A\nA --> F // was --> G\n // none\n\n [F]\n#(2)F",
            "F[F]#(2)F",
        ),
    ] {
        assert_eq!(derive(text, 1), expected, "{text}");
    }
}

#[test]
fn marks_that_are_modules_stay() {
    for (text, expected) in [
        ("axiom: #(2)Xy A\nA -> F", "#(2)XyF"),
        ("axiom: A\nA -> F\n  #(2)Xy", "F#(2)Xy"),
        ("axiom: A\nA -> F //(30)Xy", "F//(30)Xy"),
        ("#define chance 1\naxiom: A\nA -> F// : chance", "F//"),
        ("axiom: A\nA -> F // K : 0.5", "F//K"),
        ("axiom: A//B\nA > // B -> F", "F//B"),
        ("axiom: AB\nA -> F //A, B -> F", "F//AF"),
        ("B -> F : 1, axiom: F//B", "F//F"),
        ("axiom: 0\n0 -> 1 // 0", "1//0"),
    ] {
        assert_eq!(derive(text, 1), expected, "{text}");
    }
}

#[test]
fn a_mark_that_may_be_either_is_symbols_with_a_warning() {
    for rule in ["A -> F//trunk", "A -> F // TIP", "A -> F // [trunk]"] {
        let warned = warnings(&format!("axiom: A\n{rule}"));
        assert!(
            warned.contains("are read as symbols") && warned.contains(":2:"),
            "{rule}: {warned}"
        );
    }
    assert_eq!(warnings("axiom: A\nA -> F // A // [+A] //"), "");
}
