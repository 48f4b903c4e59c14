// Shakes each tree off its point, and thins them by the climate and the slope.

//@ import place/contract

fn place_tree(c: Candidate) -> Tree {
    let shake = (vec2f(random(c.key + 3u), random(c.key + 4u)) - 0.5) * c.slack;
    let land = land_at(c, shake);
    let lot = random(c.key + 5u);
    if lot < land.cover && lot < land.cover * soil_of(land) {
        return tree_on(c, land);
    }
    return no_tree();
}
