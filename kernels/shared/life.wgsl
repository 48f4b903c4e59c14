// What time does to a plant. src/plant/life.rs describes the fields.
//
// Growth and fire both pass through a plant depth by depth, and along each branch from base to tip.
// A place's turn comes at its depth plus its share of the way along its branch.

struct ln_Age {
    depths: f32,
    grown: f32,
    burnt: f32,
    foliage: f32,
    shed: f32,
    @size(12) ghosting: f32,
}

struct ln_Forces {
    sun: vec3f,
    pull: f32,
    wind: vec3f,
    flutter: f32,
    phases: vec3f,
    span: f32,
    floor: f32,
    pot_radius: f32,
    act: u32,
}

struct ln_Lineage {
    depth: f32,
    start: f32,
    end: f32,
    reach: f32,
}

// In depths: how long a leaf takes to unfold, and wood to burn away.
const ln_UNFOLDING = 0.6;
const ln_BURNING = 1.25;

// A leaf's own number from 0 to 1023, which says when it falls.
fn ln_lot(command: u32) -> u32 {
    let mixed = command * 0x9e3779b9u;
    return ((mixed ^ (mixed >> 15u)) * 0x846ca68bu) >> 22u;
}

fn ln_heat(age: ln_Age, depth: f32, along: vec2f) -> vec2f {
    return saturate((age.burnt - depth - along) / ln_BURNING);
}

// The share of its full radius that wood has at two places along a branch. Shoots start thin.
fn ln_radius_share(age: ln_Age, depth: f32, along: vec2f) -> vec2f {
    let maturity = saturate((age.grown - depth - along) / (age.depths + ln_UNFOLDING - depth - along));
    return mix(vec2f(0.12), vec2f(1.0), maturity) * (1.0 - smoothstep(vec2f(0.6), vec2f(1.0), ln_heat(age, depth, along)));
}

// The share of its full size that a leaf has.
fn ln_leafiness(age: ln_Age, depth: f32, along: f32, command: u32) -> f32 {
    let is_held = f32(ln_lot(command)) >= age.shed * 1023.0 && age.shed < 1.0;
    let unfolded = smoothstep(0.0, ln_UNFOLDING, age.grown - depth - along);
    return f32(is_held) * age.foliage * unfolded * (1.0 - smoothstep(0.2, 0.7, ln_heat(age, depth, vec2f(along)).x));
}
