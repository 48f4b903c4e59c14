// Where a thing's own frame is in the world.

//@ import shared/frame

struct ln_Placement {
    rotation: vec4f,
    position: vec3f,
    scale: f32,
}

fn ln_placed(placement: ln_Placement, local: vec3f) -> vec3f {
    return placement.position + rotate(placement.rotation, local) * placement.scale;
}
