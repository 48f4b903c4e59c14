// One page of a plant: up to two million commands, in the word's order, and their frames.
//
// A command turns and then advances, starting from the frame of its parent. A parent is an earlier
// command of the page or a root: a frame that is already there, such as the origin.

//@ import shared/frame
//@ import shared/life
//@ import shared/move

// How the drawing stands in the world.
struct ln_ModelTransform {
    // A point of the drawing is at (point - origin) * scale.
    origin: vec3f,
    scale: f32,
    // The largest radius, and what one level of thinning multiplies it by, as a power of two.
    radius: f32,
    thinning: f32,
    // The levels by which a segment that nothing continues thins to its end.
    tip_levels: f32,
    // A leaf's width over its length.
    leaf_width: f32,
    age: ln_Age,
    forces: ln_Forces,
}

// Up to 2,097,152 commands. A command is a segment, a leaf (which advances to its tip) or an unseen move.
struct Page {
    // How many it has.
    commands: u32,
    // How many frames outside it are parents of its commands. They are numbered after the commands.
    roots: u32,
    // The number of this page's first command in the whole plant.
    first: u32,
    // Where four floats for each command start in `ln_commands`, if the plant has an age.
    ln_lineage: u32,
    ln_model_transform: ln_ModelTransform,
}

// The one that this run is for.
@group(0) @binding(1) var<uniform> page: Page;
// src/commands/page.rs says how commands are packed.
@group(0) @binding(2) var<storage, read> ln_commands: array<u32>;
@group(0) @binding(3) var<storage, read> ln_moves: array<ln_Move>;
// For each command, the turtle's frame after it; then the roots.
@group(0) @binding(4) var<storage, read_write> frames: array<Frame>;

// One of them, for the functions below.
struct Command {
    // An index into `frames`.
    parent: u32,
    ln_move: u32,
    ln_radii: u32,
}

// What the 64 commands from a multiple of 64 share. A loop over them can load it once.
struct Block {
    ln_far: u32,
    ln_moves: u32,
}

// The block that a command is in.
fn block_of(index: u32) -> Block {
    let at = page.commands + index / 64u * 2u;
    return Block(ln_commands[at], ln_commands[at + 1u]);
}

// `command`, given its block.
fn command_in(block: Block, index: u32) -> Command {
    let bits = ln_commands[index];
    let link = bits & 127u;
    var parent = index - 1u - link;
    if link >= 64u {
        parent = ln_commands[block.ln_far + link - 64u];
    }
    return Command(parent, block.ln_moves + ((bits >> 7u) & 2047u), bits >> 18u);
}

// The command of a number below `page.commands`.
fn command(index: u32) -> Command {
    return command_in(block_of(index), index);
}

// Whether an index into `frames` is a root's.
fn is_root(index: u32) -> bool {
    return index >= page.commands;
}

// How a command turns, in its parent's frame.
fn turn_of(c: Command) -> vec4f {
    return ln_moves[c.ln_move].rotation;
}

// How far it then advances.
fn length_of(c: Command) -> f32 {
    return ln_moves[c.ln_move].length;
}
