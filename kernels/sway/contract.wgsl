// The slot `sway`: bend a plant in the wind, by calling `place` for every command of the page.
//
// A turtle has found the plant's shape at rest. The wind turns each command a little about its own start, and carries
// along all that it bears. So a command's `Sway` is `swayed(parent's, …)`, which is a product along the chain of parents.
//
// Size `commands`: those of the page.

//@ import shared/dispatch
//@ import shared/piece

// A command's frame with no wind.
struct Rest {
    rotation: vec4f,
    position: vec3f,
    // The share of its sway that `place` let through.
    ln_share: f32,
}

@group(0) @binding(5) var<storage, read_write> ln_rest: array<Rest>;
// For each frame, the complement of the bits of how far it may move.
@group(0) @binding(6) var<storage, read> ln_rooms: array<u32>;

// How the wind moves the end of a command.
struct Sway {
    // The rotation that follows its rotation at rest.
    turn: vec4f,
    // How far the end is from `at`, which is where it rests.
    shift: vec3f,
    at: vec3f,
}

// The most radians by which a trunk bends over the plant's span. In a storm it lies along the wind, and bends no further.
const ln_MOST_BEND = 0.25;
// The least share of its sway that a frame keeps, so that `sway_of` can undo the holding.
const ln_LEAST_SHARE = 1e-4;

// The rest of a command or of a root.
fn rest_of(index: u32) -> Rest {
    return Rest(ln_rest[index].rotation, ln_rest[index].position, 1.0);
}

// `rotate(turn, v) - v`, which loses no precision for a small turn.
fn deflection(turn: vec4f, v: vec3f) -> vec3f {
    return 2.0 * cross(turn.xyz, cross(turn.xyz, v) + turn.w * v);
}

// The sway that the wind gives a command whose parent is still. `start` and `end` are where it rests.
fn own_sway(c: Command, index: u32, start: vec3f, end: vec3f) -> Sway {
    let forces = page.ln_model_transform.forces;
    let kind = kind_of(c);
    let way = end - start;
    let waves = sin(select(ln_sway_phases(forces, start), ln_flutter_phases(forces, page.first + index), kind == LEAF));
    let yielded = ln_suppleness(c.ln_radii) / forces.span * inverseSqrt(1.0 + dot(forces.wind, forces.wind) / (ln_MOST_BEND * ln_MOST_BEND));
    let on_wood = ln_wind_in(forces, waves.xy) * yielded * f32(kind == SEGMENT);
    let on_leaf = waves * forces.flutter * inverseSqrt(max(dot(way, way), 1e-30));
    let turn = normalize(vec4f(cross(way, select(on_wood, on_leaf, kind == LEAF)), 2.0));
    return Sway(turn, deflection(turn, way), end);
}

// The sway of something that hangs from `outer`, and would sway by `inner` if that were still.
fn swayed(outer: Sway, inner: Sway) -> Sway {
    let shift = outer.shift + inner.shift + deflection(outer.turn, inner.at - outer.at + inner.shift);
    return Sway(multiply(outer.turn, inner.turn), shift, inner.at);
}

// Writes a command's frame. Near the floor or the pot it is held back towards its rest, and so stays out of them.
fn place(index: u32, rest: Rest, sway: Sway) {
    let room = bitcast<f32>(~ln_rooms[index]);
    let share = clamp(room * inverseSqrt(max(dot(sway.shift, sway.shift), 1e-30)), ln_LEAST_SHARE, 1.0);
    let turn = normalize(vec4f(sway.turn.xyz * share, sway.turn.w));
    frames[index] = Frame(multiply(turn, rest.rotation), rest.position + sway.shift * share);
    ln_rest[index].ln_share = share;
}

// The sway of a root, or that which a command was placed with in this invocation or in an earlier pass.
fn sway_of(index: u32) -> Sway {
    let rest = ln_rest[index];
    let frame = frames[index];
    let turn = multiply(frame.rotation, vec4f(-rest.rotation.xyz, rest.rotation.w));
    return Sway(normalize(vec4f(turn.xyz, turn.w * rest.ln_share)), (frame.position - rest.position) / rest.ln_share, rest.position);
}
