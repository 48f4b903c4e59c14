// Leaves: a folded, curling blade that lets sunlight through. Polygons and meshes are lit alike.

//@ import instance
//@ import light
//@ import look

struct Leaf {
    @builtin(position) position: vec4f,
    @location(0) world: vec3f,
    @location(1) normal: vec3f,
    @location(2) sky: vec4f,
    @location(3) colour: vec3f,
    // Across and along the blade, how much of the veins shows, and the heat.
    @location(4) blade: vec4f,
}

// shape.x: from -1 to 1 across the blade at its widest. shape.y: from 0 at the stalk to 1 at the tip.
fn leaf_point(vertex: Vertex, instance: Instance) -> Leaf {
    let across = vertex.shape.x;
    let along = vertex.shape.y;
    let size = distance(instance.start.xyz, instance.end.xyz);
    let scale = pixels_per_unit(instance.start.xyz);
    let half_width = max(instance.start.w, LEAST_RADIUS_PIXELS / scale);
    let fold = 0.15 + 0.35 * chance(instance, 1u);
    let arch = 0.15 + 0.5 * chance(instance, 2u);
    let local = vec3f(across * half_width, along * size, abs(across) * fold * half_width + arch * along * (1.0 - along) * size);
    let slope = vec3f(-across * fold * 1.3, arch * (2.0 * along - 1.0), 1.0);

    let rotation = rotation_of(instance);
    let world = instance.start.xyz + rotate(rotation, local);
    let sky = open_sky(world);
    // Leaves in the open are the more sun-bleached.
    let own = mix(look.leaf, look.leaf_tint, saturate(chance(instance, 3u) * 0.75 + sky.w * 0.6 - 0.25));
    let colour = painted(colour_of(instance), own) * (0.85 + 0.3 * chance(instance, 4u));
    let veins = smoothstep(6.0, 20.0, half_width * scale);
    return Leaf(to_clip(instance, world), world, rotate(rotation, slope), sky, colour, vec4f(across, along, veins, heat_of(instance)));
}

@vertex
fn leaf(vertex: Vertex, instance: Instance) -> Leaf {
    return leaf_point(vertex, instance);
}

@vertex
fn lit_leaf(vertex: Vertex, instance: Instance) -> Lit {
    let point = leaf_point(vertex, instance);
    return Lit(point.position, lit_blade(point, 0.0));
}

// A `Facet` of shared/facet, as vertex attributes.
struct Triangle {
    @location(1) a: vec4u,
    @location(2) b: vec4u,
    @location(3) c: vec4u,
}

// shape.x: the number of the corner.
@vertex
fn facet(vertex: Vertex, triangle: Triangle) -> Leaf {
    let corner = select(select(triangle.a, triangle.b, vertex.shape.x > 0.5), triangle.c, vertex.shape.x > 1.5);
    let world = (bitcast<vec3f>(corner.xyz) - look.origin) * look.scale;
    let colour = painted(corner.w & 255u, mix(look.leaf, look.leaf_tint, 0.3));
    return Leaf(view.clip_from_world * vec4f(world, 1.0), world, unpack_direction(corner.w), open_sky(world), colour, vec4f());
}

fn lit_blade(surface: Leaf, blur: f32) -> vec4f {
    let to_eye = towards_eye(surface.world);
    let upper = ln_normalize_or(surface.normal, to_eye);
    let normal = upper * select(-1.0, 1.0, dot(upper, to_eye) > 0.0);
    let across = abs(surface.blade.x);
    let side_veins = abs(fract(surface.blade.y * 7.0 - across * 1.6) - 0.5);
    let vein = max(1.0 - smoothstep(0.02, 0.07, across), 0.5 * (1.0 - smoothstep(0.02, 0.09, side_veins)));
    let fire = burning(surface.blade.w, 0.6 - 0.6 * across);
    let albedo = fire.w * surface.colour * (1.0 + vein * surface.blade.z * vec3f(0.8, 0.55, 0.4));

    let incidence = dot(normal, light.towards_sun);
    let lift = (normal * sign(incidence) + light.towards_sun) * 1.5 * light.shadow_texel;
    let sun = light.sun * sunlit(surface.world + lift, blur);
    // Light that has passed through a leaf is more strongly coloured than light that it reflects.
    let saturated = albedo * sqrt(max(albedo, vec3f()) / max(max(albedo.r, albedo.g), max(albedo.b, 1e-4)));
    let through = saturated * vec3f(1.0, 0.9, 0.55) * (max(-incidence, 0.0) * 0.8 + 0.12);
    let reflected = (albedo + 0.022 * highlight(normal, to_eye, 36.0)) * max(incidence, 0.0);
    // Sunlight that other leaves have scattered keeps the inside of a crown from going grey.
    let scattered = saturated * light.sun * 0.16 * sqrt(max(surface.sky.w, 0.0));
    let sky = albedo * (ambient(normal, surface.sky) + 0.35 * ambient(-normal, surface.sky));
    return vec4f(tone(sun * (reflected + through) + scattered + sky + albedo * firelight(surface.world, normal) + fire.rgb), 1.0);
}

@fragment
fn blade(surface: Leaf) -> @location(0) vec4f {
    return lit_blade(surface, 1.0);
}

@fragment
fn wire(surface: Leaf) -> @location(0) vec4f {
    return vec4f(surface.colour * 0.6, 1.0);
}
