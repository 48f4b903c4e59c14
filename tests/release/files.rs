//! What users stored still opens whole: scenes, kernels and benchmark results.

use std::collections::BTreeSet;

use naga::common::wgsl::TypeContext;
use serde_json::{Map, Value, json};

use crate::sandbox::{Sandbox, assert_has};
use crate::{assert_as_released, stored};

fn with_copy(folder: &str, name: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    std::fs::copy(stored(folder).join(name), sandbox.path(name)).unwrap();
    sandbox
}

#[test]
fn each_scene_file_opens_with_no_warning_and_holds_the_same_things() {
    let mut scenes = Map::new();
    for name in [
        "forest", "ghosts", "globe", "park", "planet", "plant", "pot", "world",
    ] {
        let sandbox = with_copy("scenes", &format!("{name}.toml"));
        let time = if name == "globe" { 20 } else { 2 };
        let render =
            format!("render {name}.toml --size 64x36 --time {time} -o a.png --stats a.json");
        let output = sandbox.command(&render).output().unwrap();
        assert!(
            output.status.success() && output.stderr.is_empty(),
            "{output:?}"
        );
        let stats = sandbox.json("a.json");
        let is_there = |key: &str| stats[key].as_u64().unwrap() > 0;
        let things = json!({
            "segments": stats["segments"],
            "leaves": stats["leaves"],
            "has_particles": is_there("particles"),
            "has_triangles": is_there("triangles"),
            "has_plants": is_there("plants_visible"),
            "has_hits": stats["hits"].as_i64().is_some_and(|hits| hits > 0),
            "has_planet": stats["planet"].is_object(),
        });
        scenes.insert(name.to_owned(), things);
        for key in [
            "draw_calls",
            "dispatches",
            "upload_bytes",
            "gpu_bytes",
            "vertices",
            "cpu_ms",
        ] {
            assert!(stats[key].is_number(), "{key}");
        }
        assert!(stats["passes"][0]["name"].is_string() && stats["passes"][0]["gpu_ms"].is_number());
    }
    assert_as_released("scenes.json", &Value::Object(scenes), 0.0);
}

#[test]
fn every_scene_key_is_still_one() {
    let listed = Sandbox::new().ok("list --keys");
    let keys: BTreeSet<&str> = listed.split_whitespace().collect();
    for key in std::fs::read_to_string(stored("keys.txt")).unwrap().lines() {
        assert!(keys.contains(key), "{key}");
    }
}

#[test]
fn each_kernel_that_kernel_new_wrote_passes_its_check_and_draws_a_scene() {
    let planet = "planet --set planet.triangles=2000";
    for (slot, scene) in [
        ("turtle", "plant-f"),
        ("cull", "plant-f"),
        ("particles", "plant-a --set emitters.sparks.burst=50"),
        ("noise", planet),
        ("terrain", planet),
        ("lod", planet),
    ] {
        let sandbox = with_copy("kernels", &format!("{slot}.wgsl"));
        assert_has(
            &sandbox.ok(&format!("kernel check {slot}={slot}.wgsl")),
            &["passed"],
        );
        let render = format!("render {scene} --size 48x48 -o a.png --stats a.json");
        sandbox.ok(&format!("{render} --kernel {slot}={slot}.wgsl"));
        assert!(
            sandbox.json("a.json")["triangles"].as_u64().unwrap() > 100,
            "{slot}"
        );
    }
}

/// A built-in file and all that it imports, as `kernel show` prints them.
fn with_imports(sandbox: &Sandbox, name: &str) -> String {
    let (mut names, mut text, mut next) = (vec![name.to_owned()], String::new(), 0);
    while let Some(name) = names.get(next).cloned() {
        let source = sandbox.ok(&format!("kernel show {name}"));
        for import in source
            .lines()
            .filter_map(|line| line.strip_prefix("//@ import "))
        {
            let import = import.replace("* ", "");
            if !names.contains(&import) {
                names.push(import);
            }
        }
        (text, next) = (text + &source, next + 1);
    }
    text
}

/// Every name that does not start with `ln_`, with its type; and the groups that hold bindings.
fn interface(text: &str) -> Value {
    let module = naga::front::wgsl::parse_str(text).unwrap();
    let type_name = |ty| module.to_ctx().type_to_string(ty);
    let mut items: Vec<(Option<String>, String)> = Vec::new();
    for (_, function) in module.functions.iter() {
        let arguments: Vec<String> = function
            .arguments
            .iter()
            .map(|own| type_name(own.ty))
            .collect();
        let result = function.result.as_ref().map(|own| type_name(own.ty));
        items.push((
            function.name.clone(),
            format!(
                "fn({}) {}",
                arguments.join(", "),
                result.unwrap_or_default()
            ),
        ));
    }
    for (_, constant) in module.constants.iter() {
        let value = match &module.global_expressions[constant.init] {
            naga::Expression::Literal(value) => format!("{value:?}"),
            _ => type_name(constant.ty),
        };
        items.push((constant.name.clone(), value));
    }
    let variables = || module.global_variables.iter().map(|(_, variable)| variable);
    items.extend(variables().map(|variable| (variable.name.clone(), type_name(variable.ty))));
    for (_, ty) in module.types.iter() {
        if let naga::TypeInner::Struct { members, .. } = &ty.inner {
            let members = members
                .iter()
                .map(|own| format!("{}: {}", own.name.as_ref().unwrap(), type_name(own.ty)));
            let public: Vec<String> = members
                .filter(|member| !member.starts_with("ln_"))
                .collect();
            items.push((ty.name.clone(), public.join(", ")));
        }
    }
    let groups: BTreeSet<u32> = variables()
        .filter_map(|variable| Some(variable.binding.as_ref()?.group))
        .collect();
    let public = (items.into_iter())
        .filter_map(|(name, meaning)| Some((name?, json!(meaning))))
        .filter(|(name, _)| !name.starts_with("ln_") && !name.starts_with("__"));
    Value::Object(
        public
            .chain([("@group".to_owned(), json!(groups))])
            .collect(),
    )
}

/// A new name or a new group would break a kernel that has the same one of its own.
#[test]
fn each_contract_declares_exactly_the_same_public_names() {
    let sandbox = Sandbox::new();
    let slots = [
        "turtle",
        "cull",
        "noise",
        "terrain",
        "lod",
        "particles",
        "sprite",
    ];
    let names = slots
        .map(|slot| format!("{slot}/contract"))
        .into_iter()
        .chain(["shared/forces".to_owned()]);
    let contracts = names.map(|name| (name.clone(), interface(&with_imports(&sandbox, &name))));
    assert_as_released("contracts.json", &Value::Object(contracts.collect()), 0.0);
}

#[test]
fn benchmark_results_are_still_a_baseline_and_still_have_every_field() {
    fn assert_has_fields(now: &Value, then: &Value) {
        for (key, value) in then.as_object().into_iter().flatten() {
            assert!(!now[key].is_null(), "{key}");
            assert_has_fields(&now[key], value);
        }
        // Lists differ in length, and their elements are alike.
        then.get(0)
            .into_iter()
            .for_each(|first| assert_has_fields(&now[0], first));
    }
    let sandbox = with_copy("", "bench.json");
    let table = sandbox.ok("bench plant-a --against cull=frustum --runs 1 --size 16x16 --baseline bench.json --json new.json");
    assert_has(&table, &["% (was "]);
    assert_has_fields(&sandbox.json("new.json"), &sandbox.json("bench.json"));
    assert_eq!(sandbox.json("new.json")["format_version"], 1);
}
