// What time does to a plant. src/plant/life.rs describes the fields.
//
// Growth and fire both pass through a plant depth by depth, and along each branch from base to tip.
// A place's turn comes at its depth plus its share of the way along its branch. Charred wood crumbles in the opposite order.

struct ln_Age {
    depths: f32,
    grown: f32,
    burnt: f32,
    foliage: f32,
    shed: f32,
    ghosting: f32,
    @size(8) standing: f32,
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
    stretches: u32,
}

struct ln_Lineage {
    depth: f32,
    start: f32,
    end: f32,
    reach: f32,
}

// In depths: how long a leaf takes to unfold, wood to burn, and charred wood to crumble.
const ln_UNFOLDING = 0.6;
const ln_BURNING = 1.25;
const ln_CRUMBLING = 0.3;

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
    let unfaded = 1.0 - smoothstep(vec2f(0.6), vec2f(1.0), ln_heat(age, depth, along));
    return mix(vec2f(0.12), vec2f(1.0), maturity) * select(saturate((age.standing - depth - along) / ln_CRUMBLING), unfaded, age.standing < 0.0);
}

// The share of its full size that a leaf has.
fn ln_leafiness(age: ln_Age, depth: f32, along: f32, command: u32) -> f32 {
    let is_held = f32(ln_lot(command)) >= age.shed * 1023.0 && age.shed < 1.0;
    let unfolded = smoothstep(0.0, ln_UNFOLDING, age.grown - depth - along);
    return f32(is_held) * age.foliage * unfolded * (1.0 - smoothstep(0.2, 0.7, ln_heat(age, depth, vec2f(along)).x));
}

// How much more readily than the trunk a segment bends, from its packed radii. A radius halves every 40 levels.
fn ln_suppleness(radii: u32) -> f32 {
    return min(exp2(f32(radii >> 5u) * 0.02), 16.0);
}

// In x and y: the phases of a wave that climbs from the root, and of a quicker one across it that sets neighbours apart.
fn ln_sway_phases(forces: ln_Forces, position: vec3f) -> vec3f {
    let at = position / forces.span;
    return vec3f(forces.phases.x - 2.5 * length(at), forces.phases.y + dot(at, vec3f(9.0, 4.0, 7.0)), 0.0);
}

// The wind, given the sines of those.
fn ln_wind_in(forces: ln_Forces, waves: vec2f) -> vec3f {
    return forces.wind * (0.45 + 0.55 * waves.x) + vec3f(-forces.wind.z, 0.5 * length(forces.wind), forces.wind.x) * (0.3 * waves.y);
}

// The phases of a leaf's flutter along each axis.
fn ln_flutter_phases(forces: ln_Forces, command: u32) -> vec3f {
    return vec3f(forces.phases.z) + f32(ln_lot(command)) * (6.2831853 / 1024.0) * vec3f(1.0, -1.0, 2.0);
}
