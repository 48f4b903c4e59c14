// A triangle of a polygon or of a placed mesh, in grammar units.

//@ import shared/direction

struct Corner {
    position: vec3f,
    // A packed direction, whose lowest byte gives way to the colour's index.
    normal_and_colour: u32,
}

struct Facet {
    corners: array<Corner, 3>,
}

fn corner(position: vec3f, normal: vec3f, colour: u32) -> Corner {
    return Corner(position, (pack_direction(normal) & ~255u) | colour);
}
