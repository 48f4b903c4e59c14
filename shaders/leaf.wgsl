// Leaves: a folded, curling blade that lets sunlight through. Polygons and meshes are lit alike.

//@ import instance

struct Leaf {
    @builtin(position) position: vec4f,
    @location(0) local: vec3f,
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
    let offset = vec3f(across * half_width, along * size, abs(across) * fold * half_width + arch * along * (1.0 - along) * size);
    let slope = vec3f(-across * fold * 1.3, arch * (2.0 * along - 1.0), 1.0);

    let rotation = rotation_of(instance);
    let local = instance.start.xyz + rotate(rotation, offset);
    let sky = open_sky(in_plant(local));
    // Leaves in the open are the more sun-bleached.
    let own = mix(plant_material.leaf, plant_material.leaf_tint, saturate(chance(instance, 3u) * 0.75 + sky.w * 0.6 - 0.25));
    let colour = painted(colour_of(instance), own) * (0.85 + 0.3 * chance(instance, 4u));
    let veining = smoothstep(6.0, 20.0, half_width * scale);
    return Leaf(to_clip(instance, local), local, rotate(rotation, slope), sky, colour, vec4f(across, along, veining, heat_of(instance)));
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
    let local = (bitcast<vec3f>(corner.xyz) - plant_material.origin) * plant_material.scale;
    let colour = painted(corner.w & 255u, mix(plant_material.leaf, plant_material.leaf_tint, 0.3));
    return Leaf(view.clip_from_world * vec4f(local, 1.0), local, unpack_direction(corner.w), open_sky(in_plant(local)), colour, vec4f());
}

fn lit_blade(leaf: Leaf, blur: f32) -> vec4f {
    var surface = surface_at(leaf.local, ln_normalize_or(leaf.normal, vec3f(0.0, 1.0, 0.0)));
    surface.normal *= select(-1.0, 1.0, dot(surface.normal, surface.to_eye) > 0.0);
    let fire = burning(leaf.blade.w, 0.6 - 0.6 * abs(leaf.blade.x));
    let albedo = fire.w * leaf.colour * veins(leaf.blade.xy, leaf.blade.z);
    let cosines = leaf_cosines(surface.normal);
    let sun = sun_visibility(surface.position, surface.normal * sign(cosines.x - cosines.y), blur);
    let sky = ambient(surface.normal, leaf.sky) + 0.35 * ambient(-surface.normal, leaf.sky) + firelight(surface.position, surface.normal);
    let shine = environment.sun * sun * cosines.x * 0.022 * blinn_phong(surface, 36.0);
    return shown(leaf_radiance(albedo, cosines, sun, leaf.sky.w, sky) + shine + fire.rgb, surface.position, surface.normal);
}

@fragment
fn blade(surface: Leaf) -> @location(0) vec4f {
    var leaf = surface;
    leaf.sky = sky_in_range(leaf.sky);
    leaf.colour = saturate(leaf.colour);
    return lit_blade(leaf, 1.0);
}

@fragment
fn wire(surface: Leaf) -> @location(0) vec4f {
    return vec4f(surface.colour * 0.6, 1.0);
}
