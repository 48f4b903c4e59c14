//! Grammars that are typed with the habits of other notations.

use super::*;

#[test]
fn a_minus_in_a_rules_head_is_no_arrow() {
    for (head, expected) in [
        ("A<->B", "AxB-A"),
        ("* < ->A", "A-BxA"),
        ("->B", "AxB-A"),
        ("B<-", "A-BxA"),
        ("B>-", "A-x-A"),
    ] {
        for arrow in ["->", " -> ", " --> ", "→"] {
            let text = format!("axiom: A-B-A\n{head}{arrow}x");
            assert_eq!(derive(&text, 1), expected, "{text}");
        }
    }
}

#[test]
fn statements_may_share_a_line_with_only_spaces_between() {
    for text in [
        "axiom: A\nA=B-A B=BF",
        "axiom: A\nA = B - A   B = B F",
        "axiom: A  A=B-A B=BF n = 2;",
        "n = 2;\naxiom: A\np1: A = B-A\nB = BF",
    ] {
        assert_eq!(derive(text, 2), "BF-B-A", "{text}");
    }
    assert!(warnings("axiom: A\nA=B-AB=BF").contains("a second rule"));
    assert_eq!(derive("axiom: A\nbind =: draw\nA = F B = F", 1), "FB=F");
}

#[test]
fn an_equation_is_a_constant_if_an_expression_uses_its_name() {
    for (text, expected) in [
        ("R = 3\naxiom: A(2)R\nA(x) -> F(x*R)", "F(6)R"),
        ("a = 2, ratio = a * 2\naxiom: F(ratio)", "F(4)"),
        ("axiom: A(2)\nA(x) : x < M -> F\nM = 5", "F"),
        ("x = 1\naxiom: xA(2)\nA(x) -> F(x)", "1F(2)"),
        ("#define K 4\nK = 1\naxiom: KF(K)", "1F(4)"),
    ] {
        assert_eq!(derive(text, 1), expected, "{text}");
    }
}

#[test]
fn n_is_rewritten_if_it_is_a_module_and_is_given_no_number() {
    assert_eq!(derive("axiom: nn\nn = F[n]", 1), "F[n]F[n]");
    let counted = derive_with(
        "#define N 2\naxiom: Fn\nn = N\nF -> FF",
        &Derivation::default(),
    );
    assert_eq!(counted.unwrap().to_string(), "FFFFn");
    assert!(error("axiom: F\nn = FF").contains("generation count"));
}

#[test]
fn an_unknown_key_is_named_wherever_it_stands() {
    for (line, place) in [
        ("n = 1; taper = 2", ":2:8"),
        ("taper: 2, n: 1", ":2:1"),
        ("angle: 20, taper: 2", ":2:12"),
        ("F -> FF; taper = 2", ":2:10"),
    ] {
        let message = error(&format!("axiom: F\n{line}"));
        assert!(
            message.contains("no setting `taper`") && message.contains(place),
            "{message}"
        );
    }
}

#[test]
fn an_angle_in_radians_is_converted_or_warned_of() {
    for (lines, degrees, is_warned) in [
        ("angle: pi / 4", 45.0, true),
        ("angle = PI/9", 20.0, true),
        ("δ = 40 * π / 180", 40.0, true),
        ("#define delta PI/4", 45.0, true),
        ("#define quarter pi/2\nangle: quarter/2", 45.0, true),
        ("angle: pi/4 rad", 45.0, false),
        ("angle: pi/60 * 180/pi", 3.0, false),
        ("#define grad 2\nangle: grad", 2.0, false),
        ("angle: 0.6283", 0.6283, true),
        ("angle: 0.5", 0.5, false),
        ("F -> +(pi/4)F", 90.0, true),
        ("F -> +(360/pi)F(pi)", 90.0, false),
    ] {
        let text = format!("n: 0\naxiom: F\n{lines}");
        let word = derive_with(&text, &Derivation::default()).unwrap();
        assert!((word.turtle().degrees[0] - degrees).abs() < 1e-9, "{lines}");
        assert_eq!(warnings(&text).contains("radians"), is_warned, "{lines}");
    }
}

#[test]
fn symbols_of_other_programs_are_warned_of_unless_the_grammar_defines_them() {
    for (module, program) in [
        ("\"(0.7)", "Houdini"),
        ("~(20)", "Houdini"),
        ("T(3)", "Houdini"),
        ("@Gs", "cpfg"),
        ("#(2)", "cpfg"),
        (";", "cpfg"),
    ] {
        let text = format!("axiom: F{module}F");
        assert!(warnings(&text).contains(program), "{module}");
        assert_eq!(
            warnings(&format!("{text}\nbind {}: nothing", &module[..1])),
            ""
        );
    }
    assert_eq!(warnings("axiom: T?~Leaf(2)\n? -> F"), "");
}

#[test]
fn cpfgs_commands_need_no_header() {
    let word = derive_with("axiom: @v@O(2)", &Derivation::default()).unwrap();
    let actions = word
        .turtle_modules()
        .map(|(symbol, _)| word.alphabet()[symbol].action);
    assert_eq!(
        actions.collect::<Vec<_>>(),
        [Action::Level, Action::Mesh(0)]
    );
    assert_eq!(derive("axiom: @v\nv -> F", 1), "@F");
}

#[test]
fn variables_that_would_draw_one_straight_line_get_a_hint() {
    let dust = "variables: S T\nstart: S\nrules: (S → STS), (T → TT)";
    assert!(warnings(dust).contains("`bind T: move`"));
    assert_eq!(warnings(&format!("{dust}\nbind T: move")), "");
    assert_eq!(warnings(&dust.replace("STS", "S+T-S")), "");
}
