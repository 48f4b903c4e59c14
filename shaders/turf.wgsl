// How ground that has grass and fallen leaves looks, so that the blades on it and the ground between and beyond them agree.

//@ import ground_map
//@ import lighting

const LITTER_COLOUR = vec3f(0.075, 0.045, 0.02);
// The share of its light that the ground keeps between the nearest blades.
const THATCH_SHADE = 0.5;
// The share of the sun that gets into a forest's shade, by way of the leaves; and its colour then.
const SUN_IN_SHADE = vec3f(0.075, 0.09, 0.04);

// The share of the sun that grass on a slope catches. Its blades stand up, and so catch a low sun too.
fn turf_facing(normal: vec3f, upright: f32) -> f32 {
    let cosine = dot(normal, environment.towards_sun);
    return max(cosine, upright * smoothstep(-0.06, 0.03, cosine));
}

// The same as `shelter_at`, turning into an estimate from the share of the ground that is `wooded` where the map ends.
fn shelter_or_estimate(world: vec3f, wooded: f32) -> Shelter {
    let estimate = Shelter(1.0 - 0.55 * wooded, 0.6 * wooded, 0.0);
    if !HAS_GROUND_MAP {
        return estimate;
    }
    let mapped = shelter_at(world);
    return Shelter(mix(estimate.openness, mapped.openness, mapped.weight), mix(estimate.litter, mapped.litter, mapped.weight), mapped.weight);
}

// `grass` is the share that has blades, and `mottle` is noise within about 0.7 of zero.
fn turf_colour(colour: vec3f, shelter: Shelter, world: vec3f, grass: f32, mottle: f32) -> vec3f {
    let litter = saturate(shelter.litter * (1.3 + mottle * 1.6) - 0.2);
    // One looks down into the grass that is near, and along the tops of what is far.
    let steepness = saturate(dot(towards_eye(world), environment.up) * 2.5);
    let thatch = mix(1.0, THATCH_SHADE, grass * shelter.weight * steepness * (1.0 - litter));
    return mix(colour * thatch, LITTER_COLOUR * (1.0 + 1.2 * mottle), litter);
}
