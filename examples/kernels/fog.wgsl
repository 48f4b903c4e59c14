// Fog that thickens with distance.

//@ import post/contract
//@ param visibility = 60 in 5..2000  // the metres at which half of the light gets through
//@ pass thicken over pixels

const FOG_COLOUR = vec3f(0.2, 0.22, 0.28);

@compute @workgroup_size(64)
fn thicken(@builtin(global_invocation_id) id: vec3u) {
    if invocation(id) < dispatch.count {
        let pixel = pixel_of(invocation(id));
        let clear = exp2(-min(distance_at(pixel) / params.visibility, 2.0));
        write_pixel(pixel, mix(FOG_COLOUR, colour_at(pixel), clear));
    }
}
