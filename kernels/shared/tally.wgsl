// The counts of one emitter's pool.

struct ln_Tally {
    step: u32,
    // Slots from `used` up have never been taken. `dead` of those below are on the stack.
    used: u32,
    dead: atomic<u32>,
    // This step's, and how many of them take slots from the stack.
    births: u32,
    recycled: u32,
    // Contacts with anything; and those with a target, since the last step began.
    hits: atomic<u32>,
    scored: atomic<i32>,
    // How often a particle has been left out of a frame because its position or velocity was NaN or infinite.
    not_finite: atomic<u32>,
}

@group(0) @binding(4) var<storage, read_write> ln_tally: ln_Tally;
