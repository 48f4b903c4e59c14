// A planet with no clouds.

fn clouded(behind: vec3f, direction: vec3f, reach: f32) -> vec3f {
    return behind;
}
