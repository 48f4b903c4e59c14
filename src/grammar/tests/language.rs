use super::*;

fn value(expression: &str) -> f64 {
    let word = derive(
        &format!("#define two 1 + 1\naxiom: A(3)\nA(x) -> B({expression})"),
        1,
    );
    word[2..word.len() - 1].parse().unwrap()
}

#[test]
fn expressions_have_the_usual_precedence_and_functions() {
    for (expression, expected) in [
        ("1 + 2 * x - 4 / 8", 6.5),
        ("-x^2", -9.0),
        ("2^x^2", 512.0),
        ("2^-1", 0.5),
        ("10 - x - 2", 5.0),
        ("two * 3", 6.0),
        ("7 % x", 1.0),
        (
            "(x > 2) + (x <= 2) + (x = 3) + (x == 3) + (x != 3) + (x ≥ 3)",
            4.0,
        ),
        ("x > 5 || x < 4 && !(x = 1)", 1.0),
        ("x = 3 || 1 / (x - 3)", 1.0),
        ("x != 3 && 1 / (x - 3)", 0.0),
        ("sin(30) + cos(60) + tan(45)", 2.0),
        (
            "atan2(1, 1) + max(x, 4) + min(x, 4) + abs(-1) + floor(1.5) + sqrt(16)",
            58.0,
        ),
        ("log(exp(x)) * 1.5e1", 45.0),
    ] {
        assert!(
            (value(expression) - expected).abs() < 1e-9,
            "{expression} is {}",
            value(expression)
        );
    }
}

#[test]
fn the_books_parametric_example() {
    let text = "ω : B(2)A(4,4)
        p1 : A(x,y) : y <= 3 → A(x∗2,x+y)
        p2 : A(x,y) : y > 3 → B(x)A(x/y,0)
        p3 : B(x) : x < 1 → C
        p4 : B(x) : x >= 1 → B(x−1)";
    assert_eq!(derive(text, 4), "CB(1)A(8,7)");
}

#[test]
fn context_reaches_across_brackets() {
    let rewrite = |rule: &str| derive(&format!("axiom: ABC[DE][SG[HI[JK]L]MNO]\n{rule} -> x"), 1);
    assert_eq!(rewrite("BC < S > G[H]M"), "ABC[DE][xG[HI[JK]L]MNO]");
    for (rule, matches) in [
        ("G > MN", true),
        ("I < L", true),
        ("HI < J > K", true),
        ("C > [D][S]", true),
        ("E < S", false),
        ("G > H", false),
        ("L > M", false),
        ("C > S", false),
    ] {
        assert_eq!(rewrite(rule).contains('x'), matches, "{rule}");
    }
}

#[test]
fn context_binds_parameters_and_looks_through_what_is_ignored() {
    let rule = "A(a,b)B(c) < X(x) > C(d) : d > 0 -> X(a*10000 + b*1000 + c*100 + x*10 + d)";
    assert_eq!(
        derive(
            &format!("#ignore: +F\naxiom: A(1,2)+B(3)F[Y]X(4)+(9)C(5)\n{rule}"),
            1
        ),
        "A(1,2)+B(3)F[Y]X(12345)+(9)C(5)"
    );
    assert_eq!(derive("#consider: A B\naxiom: AxyB\nA < B -> C", 1), "AxyC");
}

#[test]
fn context_stays_linear_past_many_branches_and_ignored_symbols() {
    // A search from each module would take some 10^11 steps here.
    let text = format!(
        "#ignore F\naxiom: A{}{}B\nA < C -> D\nF > B -> G",
        "[C]".repeat(300_000),
        "F".repeat(300_000)
    );
    assert!(derive(&text, 1) == format!("A{}{}B", "[D]".repeat(300_000), "G".repeat(300_000)));
}

#[test]
fn every_way_to_write_a_probability_draws_the_same_word() {
    let axiom = "F".repeat(4000);
    let word = |rules: &str| derive(&format!("start: {axiom}\n{rules}"), 1);
    let first = word("F -> (.25) A\nF -> (.75) B");
    assert!((900..1100).contains(&first.matches('A').count()));
    for rules in [
        "F -> (.25) A\n  -> (.75) B",
        "F --> A : 25\nF --> B : 75",
        "F .25 −→ A\nF .75 −→ B",
        "F (0.25) → A\nF (0.75) → B",
        "iter: 1\nF(0.25): A\nF(0.75): B",
    ] {
        assert!(word(rules) == first, "{rules}");
    }
}

#[test]
fn a_seed_always_gives_this_word() {
    let text = "n: 2\naxiom: FFFA\nF -> (1) a\nF -> (1) b\nF -> (1) FF\nA -> N(floor(rand(1000)), round(nran(0, 100)))A";
    let word = |seed| {
        derive_with(text, &Derivation::default().seed(seed))
            .unwrap()
            .to_string()
    };
    assert_eq!(
        [word(0), word(1)],
        ["bFFaaN(574,-165)N(2,-109)A", "bFFaaN(164,-82)N(812,13)A"]
    );
    assert_eq!(derive(&format!("seed: 1\n{text}"), 2), word(1));
}

#[test]
fn names_of_several_letters_are_one_module() {
    let word = derive_with(
        "n: 1\naxiom: stem Fl ~Leaf stop\nstem -> Fr stem",
        &Derivation::default(),
    )
    .unwrap();
    assert_eq!(
        (word.to_string(), word.len()),
        ("FrstemFl~Leafstop".to_owned(), 8)
    );
}

#[test]
fn decomposition_acts_in_every_generation_and_homomorphism_only_for_the_turtle() {
    let text = "n: 2\naxiom: A(1)\nA(x) -> A(x+1)\ndecomposition\nA(x) : x > 1 -> I A(x-1)\nhomomorphism\nI -> JJ\nJ -> F\nA(x) -> F(x)";
    let word = derive_with(text, &Derivation::default()).unwrap();
    assert_eq!(word.to_string(), "IIA(1)");
    assert_eq!(word.into_interpreted().to_string(), "FFFFF(1)");

    let endless = |depth: &str| {
        derive_with(
            &format!("axiom: F\nhomomorphism\n{depth}F -> F+"),
            &Derivation::default(),
        )
    };
    assert_eq!(endless("").unwrap().into_interpreted().to_string(), "F+");
    assert_eq!(
        endless("maximum depth: 3\n")
            .unwrap()
            .into_interpreted()
            .to_string(),
        "F+++"
    );
    assert!(
        error("axiom: A(1)\ndecomposition\nA(x) : x > 0 -> A(x)")
            .contains("still match after 1,000 rounds")
    );
}

#[test]
fn a_grammars_own_l_and_r_are_not_subscripts() {
    assert_eq!(derive("axiom: Fl\nl -> +Fr\nr -> -", 2), "F+F-");
}

#[test]
fn a_mistyped_directive_is_a_warning() {
    let grammar = Grammar::parse("g", "#ignor: +\n# define things\naxiom: F").unwrap();
    assert!(
        matches!(grammar.warnings(), [only] if only.to_string().contains("did you mean `#ignore`?"))
    );
}

#[test]
fn a_cut_removes_the_rest_of_its_branch() {
    let text = "axiom: a[bX[c]d]e\nX -> %";
    assert_eq!([derive(text, 1), derive(text, 2)], ["a[b%[c]d]e", "a[b]e"]);
    let word = derive_with(text, &Derivation::default().generations(1)).unwrap();
    assert_eq!(word.into_interpreted().to_string(), "a[b]e");
}

#[test]
fn faults_show_the_place_and_a_hint() {
    for (text, parts) in [
        (
            "axiom: A(1)\nA(len) -> F(lem)",
            &["`lem` is not defined", ":2:13", "did you mean `len`?"][..],
        ),
        (
            "axiom: A(1)\nA(x) -> F(sin(x, 2))",
            &["`sin` takes 1, not 2", ":2:11"],
        ),
        ("axiom: A(1)\nA(x) -> F(sine(x))", &["did you mean `sin`?"]),
        (
            "axiom: A(1)\nA(x) -> FA(x, 2)",
            &["`A` takes 1, not 2", ":2:10"],
        ),
        (
            "n: 5\naxiom: A(2)\nA(x) -> F(1/x)A(x-1)",
            &[
                "division by zero in the rule for `A`, in generation 3",
                ":3:1",
            ],
        ),
        (
            "n: 5\naxiom: A(0)\nA(x) : sqrt(x) >= 0 -> A(x-1)",
            &["NaN", "generation 2"],
        ),
        (
            "n: 99\naxiom: A(2)\nA(x) -> A(x*x)",
            &["infinite", "generation 10"],
        ),
        (
            "axiom: A(1)\nA(x) : 0 < x < 2 -> F",
            &["cannot be chained", ":2:14"],
        ),
        ("axiom: F\nF -> F+F G->GG", &["a second arrow", ":2:11"]),
        (
            "axiom: F\nF -> F[+F] (0.5)",
            &["a probability goes after the arrow"],
        ),
        ("axiom: F(1 +)", &["expected a number or a name", ":1:13"]),
        ("axiom: F(1", &["unmatched `(`", ":1:9"]),
        ("axiom: {.f.+f.", &["unmatched `{`", ":1:8"]),
        ("axiom: F\nbind X: drw", &["did you mean `draw`?"]),
        (
            "axiom: F\nbind X: mesh none.obj",
            &["cannot read none.obj", ":2:14"],
        ),
    ] {
        let message = error(text);
        assert!(
            parts.iter().all(|part| message.contains(part)) && message.contains('^'),
            "{message}"
        );
    }
}

#[test]
fn a_rule_that_can_never_match_is_a_warning() {
    for (rules, reason) in [
        ("F -> FF\nF -> F", "an earlier rule takes every `F`"),
        ("X -> F", "makes `X`"),
        ("F(x) -> F", "makes `F` with 1 argument"),
        ("#ignore +\n+ < F -> F", "`+`, which is ignored"),
        ("F : 1 > 2 -> F", "always false"),
    ] {
        let grammar = Grammar::parse("g", &format!("axiom: +F\n{rules}")).unwrap();
        let warnings: Vec<String> = grammar.warnings().iter().map(ToString::to_string).collect();
        assert!(
            matches!(&warnings[..], [only] if only.contains("can never match") && only.contains(reason)),
            "{warnings:?}"
        );
    }
}

#[test]
fn growth_that_cannot_be_predicted_stops_at_the_limit_too() {
    for rules in [
        "F(x) -> (1) F(x)F(x)",
        "F(x) : x > 0 -> F(x)F(x)",
        "F(x) -> F(x+1)F(x)",
    ] {
        let limited = Derivation::default().max_symbols(1000);
        let message = derive_with(&format!("n: 60\naxiom: F(1)\n{rules}"), &limited)
            .unwrap_err()
            .to_string();
        assert!(
            message.contains("over the limit of 1,000") && message.contains("fits is 9"),
            "{message}"
        );
    }
}
