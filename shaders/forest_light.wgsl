// How a forest's trees are lit, as meshes and as impostors.

//@ import material
//@ import shared/tree

// How open the sky is taken to be in a crown. What each piece really sees is baked into its colour.
const CROWN_OPENNESS = 0.45;

// A tree's own colour: 64 is its species'.
fn tinted(albedo: vec3f, tint: u32) -> vec3f {
    let angle = (f32(tint) / 64.0 - 1.0) * ln_forest.hues;
    let grey = vec3f(dot(albedo, vec3f(1.0 / 3.0)));
    let turned = grey + (albedo - grey) * cos(angle) + cross(vec3f(0.57735), albedo) * sin(angle);
    return max(turned, vec3f()) * (1.0 + 0.2 * (f32((tint * 37u) & 127u) / 64.0 - 1.0));
}

// How much sun gets to a point of a crown, where there is no shadow map to say. The offset is from its
// middle, in its size. Its own far side is dark, and its neighbours shade its foot.
fn sun_in_crown(offset: vec3f, up: vec3f, towards_sun: vec3f) -> f32 {
    let rise = dot(up, towards_sun);
    let own = smoothstep(-0.22, 0.2, dot(offset, towards_sun));
    return own * mix(1.0, smoothstep(-0.5, 0.0, dot(offset, up) + 0.5 * rise - 0.32), ln_forest.closure) * smoothstep(-0.1, 0.03, rise);
}

// The share of the sun that hills and clouds leave to a whole tree, looked up just over its top.
fn sun_over_tree(foot: vec3f, up: vec3f, size: f32) -> f32 {
    var sun = cloud_shadow(foot);
    if HAS_TERRAIN_SHADOWS {
        sun *= sun_shadow(foot + up * size * 1.15, vec3f(), 0.0).visibility;
    }
    return sun;
}

fn sky_in_forest(world: vec3f, normal: vec3f) -> vec3f {
    return mean_ambient() + ln_forest.glow + firelight(world, normal);
}

fn with_snow(albedo: vec3f, upwards: f32) -> vec3f {
    return mix(albedo, SNOW_COLOUR * 0.89, 0.65 * environment.snow * upwards);
}
