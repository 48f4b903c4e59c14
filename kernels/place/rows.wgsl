// A plantation: trees of one size in straight rows.

//@ import place/contract
//@ param wobble = 0.1 in 0..0.9  // how far trees stray from their rows, in spacings
//@ param size = 0.5 in 0..1  // from the least of `forest.sizes` to the most

fn place_tree(c: Candidate) -> Tree {
    var shift = (vec2f(random(c.key + 3u), random(c.key + 4u)) - 0.5) * params.wobble;
    // A planet's cells are in rows already.
    if c.count > 0u {
        let side = u32(ceil(sqrt(f32(c.count)) - 1e-3));
        let on_grid = vec2f(vec2u(c.index % side, c.index / side)) - f32(side - 1u) / 2.0;
        shift += on_grid - c.home / c.spacing;
    }
    let land = land_at(c, shift);
    if land.cover > 0.5 && soil_of(land) > 0.5 {
        return with_size(tree_on(c, land), params.size);
    }
    return no_tree();
}
