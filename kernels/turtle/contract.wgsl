// The slot `turtle`: write `frames[i]` for every command i of the page, and leave the roots' as they are.
//
// The commands are a tree in depth-first order, so a command's parent is the command before it or one of that one's
// ancestors. A variant that says `//@ handles tropism` is also given plants whose moves depend on the absolute frame: for
// each command it bends the parent's rotation, turns, levels, and then advances. One that says `//@ handles forces` is
// also given plants under wind, the sun's pull or a floor: it imports `shared/forces`, and yields before it advances.
//
// Size `commands`: those of the page.
// Size `runs`: for `pass ENTRY over runs repeat waves`, each wave's chains of up to 1,024 commands.
// Size `waves`: how many waves there are. Using either uploads a schedule of 4 to 8 bytes a command.

//@ import shared/dispatch
//@ import shared/page
//@ import shared/precise

@group(0) @binding(5) var<storage, read> ln_tropisms: array<vec4f>;
@group(0) @binding(6) var<storage, read> ln_schedule: array<u32>;

// A command as a transform: its frame is `compose(frames[c.parent], transform_of(c))`.
fn transform_of(c: Command) -> Frame {
    let turn = turn_of(c);
    return Frame(turn, heading(turn) * length_of(c));
}

// `turn_of`, with what rounding it to f32 took away.
fn precise_turn_of(c: Command) -> Precise {
    let bits = ln_moves[c.ln_move].remainder;
    let remainder = vec4f(unpack2x16snorm(bits.x), unpack2x16snorm(bits.y));
    return precise_sum(turn_of(c), remainder / ln_REMAINDER_SCALE);
}

// The command's tropism: the direction in xyz, and the elasticity in w, which is 0 for none.
fn tropism_of(c: Command) -> vec4f {
    return ln_tropisms[ln_moves[c.ln_move].style >> 16u];
}

// Whether the command has a `$`.
fn levels(c: Command) -> bool {
    return (ln_moves[c.ln_move].style & 32u) != 0u;
}

// Turns the frame about H × T by elasticity times |H × T| radians.
fn bend(rotation: vec4f, tropism: vec4f) -> vec4f {
    let torque = cross(heading(rotation), tropism.xyz) * tropism.w;
    // WGSL's own sin and cos may be off by 1/2048, so this sums their series for an eighth of the
    // half angle, and squares the rotation three times.
    let x2 = dot(torque, torque) / 256.0;
    let sinc = 1.0 - x2 / 6.0 * (1.0 - x2 / 20.0 * (1.0 - x2 / 42.0));
    let cosine = 1.0 - x2 / 2.0 * (1.0 - x2 / 12.0 * (1.0 - x2 / 30.0));
    var turn = vec4f(torque * (sinc / 16.0), cosine);
    turn = multiply(turn, turn);
    turn = multiply(turn, turn);
    return normalize(multiply(multiply(turn, turn), rotation));
}

// Rolls the frame until its left is Y × H. A vertical heading is left as it is.
fn level(rotation: vec4f) -> vec4f {
    // The world's up as the turtle sees it must end in the turtle's YZ plane, on the side of +Z.
    let up = rotate(vec4f(-rotation.xyz, rotation.w), vec3f(0.0, 1.0, 0.0)).xz;
    let size = length(up);
    if size < 1e-5 {
        return rotation;
    }
    // The sine and cosine of half the roll, in whichever form does not cancel.
    let half = select(vec2f(size - up.y, up.x), vec2f(up.x, size + up.y), up.y > 0.0);
    return normalize(multiply(rotation, vec4f(0.0, half.x, 0.0, half.y)));
}

// A chain of commands, each the parent of the next. The first one's parent is a root or belongs to
// an earlier wave. Visit them with `pass ENTRY over runs repeat waves`.
struct Run {
    first: u32,
    end: u32,
}

// One run of a wave. The wave is `dispatch.round`, and the index is the invocation.
fn run_of(wave: u32, index: u32) -> Run {
    let at = ln_schedule[wave] + index;
    return Run(ln_schedule[at], ln_schedule[at + 1u]);
}

// The command at a place from `run.first` up to `run.end`.
fn scheduled(place: u32) -> u32 {
    return ln_schedule[place];
}
