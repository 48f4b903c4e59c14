// Vessels and props: plain meshes, already in place.

//@ import light
//@ import noise

struct Vertex {
    @location(0) position_and_gloss: vec4f,
    @location(1) normal_and_grain: vec4f,
    @location(2) colour_and_exposure: vec4f,
}

struct Surface {
    @builtin(position) position: vec4f,
    @location(0) world: vec4f,
    @location(1) normal: vec4f,
    @location(2) colour: vec4f,
}

@vertex
fn prop(vertex: Vertex) -> Surface {
    let clip = view.clip_from_world * vec4f(vertex.position_and_gloss.xyz, 1.0);
    return Surface(clip, vertex.position_and_gloss, vertex.normal_and_grain, vertex.colour_and_exposure);
}

@fragment
fn finish(surface: Surface) -> @location(0) vec4f {
    let world = surface.world.xyz;
    let gloss = surface.world.w;
    let to_eye = towards_eye(world);
    // A file's faces may be wound either way.
    let outer = ln_normalize_or(surface.normal.xyz, to_eye);
    let face = cross(dpdx(world), dpdy(world));
    let normal = outer * select(1.0, -1.0, dot(outer, face) * dot(face, to_eye) < 0.0);

    let at = (world.xz + world.y * vec2f(0.6, 0.8)) / light.unit;
    let sharpness = saturate(pixels_per_unit(world) * light.unit / 300.0);
    let mottle = (noise2(at * 19.0) - 0.5) * 0.7 + (noise2(NEXT_OCTAVE * at * 85.0) - 0.5) * sharpness * 1.2;
    let own = surface.colour.rgb * (1.0 + mottle * surface.normal.w);
    let weathered = mix(own, scorched(own, world, mottle), surface.colour.a);
    let albedo = under_snow(weathered, light.snow * surface.colour.a * normal.y, mottle);

    let lift = (normal + light.towards_sun) * 1.5 * light.shadow_texel;
    let sun = light.sun * sunlit(world + lift, 1.6) * max(dot(normal, light.towards_sun), 0.0);
    let mirrored = reflect(-to_eye, normal);
    let fresnel = gloss * (0.03 + 0.4 * ln_power(1.0 - saturate(dot(normal, to_eye)), 5.0));
    let sky = mix(light.horizon, light.zenith, saturate(mirrored.y * 2.0));
    let sheen = mix(light.ground * 0.5, sky, smoothstep(-0.1, 0.1, mirrored.y));
    let shine = sun * gloss * 0.05 * highlight(normal, to_eye, mix(12.0, 90.0, gloss)) + sheen * fresnel;
    let diffuse = sun + ambient(normal, open_sky(world + normal * 0.03)) + firelight(world, normal);
    return dithered(albedo * diffuse + shine, surface.position.xy);
}

@fragment
fn wire(surface: Surface) -> @location(0) vec4f {
    return vec4f(surface.colour.rgb * 0.5, 1.0);
}
