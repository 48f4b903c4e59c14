// Where a thing's own frame is in the world.

//@ import shared/frame

struct Placement {
    rotation: vec4f,
    position: vec3f,
    scale: f32,
}

fn placed(placement: Placement, local: vec3f) -> vec3f {
    return placement.position + rotate(placement.rotation, local) * placement.scale;
}
