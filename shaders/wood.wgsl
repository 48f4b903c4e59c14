// Segments: tapered tubes, the balls that close their joints, and flat ribbons for the thinnest.

//@ import instance
//@ import light
//@ import look
//@ import noise

struct Wood {
    @builtin(position) position: vec4f,
    // The point, and the radius there.
    @location(0) world: vec4f,
    @location(1) normal: vec3f,
    @location(2) sky: vec4f,
    // The colour, and how much of the bark's pattern shows.
    @location(3) colour: vec4f,
    @location(4) heat: f32,
}

// A point on the surface around `centre`, whose w is the radius.
fn surface_point(centre: vec4f, outward: vec3f, flare: f32) -> vec3f {
    let radius = centre.w * (1.0 + flare * exp(-max(centre.y - look.soil, 0.0) / (1.3 * centre.w + 1e-9)));
    let point = centre.xyz + outward * radius;
    // The ground is traced behind everything, so it would not hide what is under it.
    return vec3f(point.x, max(point.y, 0.0), point.z);
}

fn wood(instance: Instance, world: vec3f, normal: vec3f, radius: f32) -> Wood {
    let age = smoothstep(1.0, 3.0, radius / look.twig_radius);
    let colour = painted(colour_of(instance), mix(look.twig, look.bark, age));
    let pattern = age * smoothstep(0.8, 3.0, radius * pixels_per_unit(world));
    // The sky is looked up a little way out, so that a trunk does not stand in its own shade.
    let sky = open_sky(world + normal * 0.03);
    return Wood(to_clip(instance, world), vec4f(world, radius), normal, sky, vec4f(colour, pattern), heat_of(instance));
}

// shape.xz: a point of the unit circle. shape.y: 0 on the first ring and 1 on the last.
@vertex
fn tube(vertex: Vertex, instance: Instance) -> Wood {
    let rotation = rotation_of(instance);
    let own = heading(rotation);
    let facing = select(unpack_direction(instance.packed.z), own, vertex.shape.y > 0.5);
    // The ring comes from the turtle's frame, so no direction makes it flip. It is then swung, by
    // the smallest rotation that does so, to face the way the parent's last ring does.
    let spoke = rotate(rotation, vec3f(vertex.shape.x, 0.0, vertex.shape.z));
    let outward = spoke - (own + facing) * dot(spoke, facing) / (1.0 + dot(own, facing));
    let centre = mix(instance.start, instance.end, vertex.shape.y);
    return wood(instance, surface_point(centre, outward, look.flare), outward, centre.w);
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
    let world = centre.xyz + (side * vertex.shape.x + along * (vertex.shape.y * 2.0 - 1.0)) * radius;
    return wood(instance, world, side * vertex.shape.x * 0.7 + cross(side, heading(rotation)), centre.w);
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

fn lit_wood(surface: Wood, normal: vec3f, colour: vec3f, crust: f32, blur: f32) -> vec4f {
    let fire = burning(surface.heat, crust);
    let albedo = under_snow(colour * fire.w, light.snow * normal.y, 0.0);
    let world = surface.world.xyz;
    let lift = (normalize(surface.normal) + light.towards_sun) * 1.5 * light.shadow_texel;
    let sun = light.sun * sunlit(world + lift, blur) * max(dot(normal, light.towards_sun), 0.0);
    let shine = mix(0.045, 0.012, surface.colour.a * look.furrows) * highlight(normal, towards_eye(world), 24.0);
    // Where leaves hide the sky, they pass on some sunlight in their own colour.
    let scattered = light.sun * (look.leaf_tint + 0.1) * 0.3 * (1.0 - surface.sky.w);
    let diffuse = sun + ambient(normal, surface.sky) + scattered + firelight(world, normal);
    return vec4f(tone(albedo * diffuse + sun * shine + fire.rgb), 1.0);
}

@fragment
fn twig(surface: Wood) -> @location(0) vec4f {
    return lit_wood(surface, normalize(surface.normal), surface.colour.rgb, 0.25, 1.0);
}

@fragment
fn bark(surface: Wood) -> @location(0) vec4f {
    let normal = normalize(surface.normal);
    let world = surface.world.xyz;
    // The normal changes around a branch and not along it, so noise of the normal runs lengthwise,
    // and carries on across joints.
    let grain = noise3(normal * 7.0 + world * 42.0);
    let fibres = noise3(normal * 19.0 + world * 170.0);
    let sharpness = smoothstep(2.0, 12.0, surface.world.w * pixels_per_unit(world));
    let ridge = min(abs(grain - 0.5) * 4.0, 1.0);
    let relief = (ridge - 0.6 + (fibres - 0.5) * 0.8 * sharpness) * look.furrows * surface.colour.a * (0.4 + 0.6 * sharpness);
    let band = smoothstep(0.58, 0.72, noise3(normal * 1.1 + world * vec3f(30.0, 190.0, 30.0)) + (grain - 0.5) * 0.25);
    let albedo = surface.colour.rgb * (1.0 + relief * 0.95) * (1.0 - band * look.bands * surface.colour.a * 0.93);
    let tilt = vec3f(grain - 0.5, fibres - 0.5, ridge - 0.5) * look.furrows * surface.colour.a * sharpness;
    return lit_wood(surface, normalize(normal + tilt * 0.6), albedo, mix(0.25, ridge, surface.colour.a), 1.0);
}

@fragment
fn wire(surface: Wood) -> @location(0) vec4f {
    return vec4f(surface.colour.rgb * 0.25, 1.0);
}
