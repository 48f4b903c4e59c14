// Repeatable random numbers.

// Mixes the bits of a number: two rounds of xorshift and multiply, with the constants of Wellons's "lowbias32".
fn hash(value: u32) -> u32 {
    var x = (value ^ (value >> 16u)) * 0x7feb352du;
    x = (x ^ (x >> 15u)) * 0x846ca68bu;
    return x ^ (x >> 16u);
}

// A number from 0 up to 1 that depends only on the value.
fn random(value: u32) -> f32 {
    return f32(hash(value) >> 8u) / 16777216.0;
}

// A hash of a lattice cell. Different salts give unrelated ones.
fn ln_hash_cell(cell: vec3u, salt: u32) -> u32 {
    return hash(dot(cell, vec3u(0x8da6b343u, 0xd8163841u, 0xcb1ab31fu)) + salt * 0x9e3779b9u);
}
