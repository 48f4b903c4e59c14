// The texture, in the particle's colour.

//@ import sprite/contract

fn shade(fragment: Fragment) -> vec4f {
    return fragment.texel * fragment.colour;
}
