// Segments: tapered tubes, the balls that close their joints, and flat ribbons for the thinnest.

//@ import instance

struct Wood {
    @builtin(position) position: vec4f,
    // The point, and the radius there.
    @location(0) local: vec4f,
    @location(1) normal: vec3f,
    @location(2) sky: vec4f,
    // The colour, and how much of the bark's pattern shows.
    @location(3) colour: vec4f,
    @location(4) heat: f32,
}

// A point on the surface around `centre`, whose w is the radius.
fn surface_point(centre: vec4f, outward: vec3f, flare: f32) -> vec3f {
    let radius = centre.w * (1.0 + flare * exp(-max(centre.y - plant_material.soil, 0.0) / (1.3 * centre.w + 1e-9)));
    return centre.xyz + outward * radius;
}

fn wood(instance: Instance, local: vec3f, normal: vec3f, radius: f32) -> Wood {
    let age = smoothstep(1.0, 3.0, radius / plant_material.twig_radius);
    let colour = painted(colour_of(instance), mix(plant_material.twig, plant_material.bark, age));
    let pattern = age * smoothstep(0.8, 3.0, radius * pixels_per_unit(local));
    // The sky is looked up a little way out, so that a trunk does not stand in its own shade.
    let sky = open_sky(in_plant(local) + normal * 0.03);
    return Wood(to_clip(instance, local), vec4f(local, radius), normal, sky, vec4f(colour, pattern), heat_of(instance));
}

// shape.xz: a point of the unit circle. shape.y: 0 on the first ring and 1 on the last.
@vertex
fn tube(vertex: Vertex, instance: Instance) -> Wood {
    let rotation = rotation_of(instance);
    let facing = select(unpack_direction(instance.packed.z), heading(rotation), vertex.shape.y > 0.5);
    let outward = tube_outward(rotation, vertex.shape.xz, facing);
    let centre = mix(instance.start, instance.end, vertex.shape.y);
    return wood(instance, surface_point(centre, outward, plant_material.flare), outward, centre.w);
}

// shape.xyz: a point of the unit sphere.
@vertex
fn ball(vertex: Vertex, instance: Instance) -> Wood {
    let outward = rotate(rotation_of(instance), vertex.shape.xyz);
    return wood(instance, surface_point(instance.start, outward, 0.0), outward, instance.start.w);
}

// shape.x: -1 or 1 across. shape.y: 0 at the start and 1 at the end.
fn ribbon_point(vertex: Vertex, instance: Instance) -> Wood {
    let centre = mix(instance.start, instance.end, vertex.shape.y);
    let rotation = rotation_of(instance);
    let to_eye = towards_eye(instance.start.xyz);
    let side = ln_perpendicular(heading(rotation), to_eye);
    let along = cross(to_eye, side);
    let radius = max(centre.w, LEAST_RADIUS_PIXELS / pixels_per_unit(centre.xyz));
    // The ends overshoot by a radius, which closes the joints.
    let local = centre.xyz + (side * vertex.shape.x + along * (vertex.shape.y * 2.0 - 1.0)) * radius;
    return wood(instance, local, side * vertex.shape.x * 0.7 + cross(side, heading(rotation)), centre.w);
}

@vertex
fn ribbon(vertex: Vertex, instance: Instance) -> Wood {
    return ribbon_point(vertex, instance);
}

@vertex
fn lit_ribbon(vertex: Vertex, instance: Instance) -> Lit {
    let point = ribbon_point(vertex, instance);
    return Lit(point.position, lit_wood(point, normalize(point.normal), point.colour.rgb, 0.25, 0.0));
}

fn lit_wood(wood: Wood, normal: vec3f, colour: vec3f, crust: f32, blur: f32) -> vec4f {
    let surface = surface_at(wood.local.xyz, normal);
    let fire = burning(wood.heat, crust);
    let albedo = under_snow(colour * fire.w, plant_material.snow * normal.y, 0.0);
    let sun = sun_visibility(surface.position, surface.normal, blur);
    let open = sky_in_range(wood.sky);
    // Where leaves hide the sky, they pass on some sunlight in their own colour.
    let scattered = environment.sun * (plant_material.leaf_tint + 0.1) * 0.3 * (1.0 - open.w);
    let sky = ambient(surface.normal, open) + scattered + firelight(surface.position, surface.normal);
    let gloss = mix(0.045, 0.012, wood.colour.a * plant_material.furrows) * blinn_phong(surface, 24.0);
    let radiance = wood_radiance(albedo, surface.normal, sun, sky) + wood_radiance(vec3f(gloss), surface.normal, sun, vec3f());
    return shown(radiance + fire.rgb, surface.position, surface.normal);
}

@fragment
fn twig(wood: Wood) -> @location(0) vec4f {
    return lit_wood(wood, normalize(wood.normal), wood.colour.rgb, 0.25, 1.0);
}

@fragment
fn bark(wood: Wood) -> @location(0) vec4f {
    let normal = normalize(wood.normal);
    let radius_pixels = wood.local.w * pixels_per_unit(wood.local.xyz);
    let bark = bark_pattern(in_plant(wood.local.xyz), normal, plant_material.furrows * wood.colour.a, plant_material.bands * wood.colour.a, radius_pixels);
    return lit_wood(wood, normalize(normal + bark.tilt), wood.colour.rgb * bark.shade, mix(0.25, bark.ridge, wood.colour.a), 1.0);
}

@fragment
fn wire(surface: Wood) -> @location(0) vec4f {
    return vec4f(surface.colour.rgb * 0.25, 1.0);
}
