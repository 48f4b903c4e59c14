// The arguments of an indirect dispatch, for workgroups of 1, 2, 4, … 256 invocations.

alias ln_Counted = array<u32, 27>;

fn ln_counted(invocations: u32) -> ln_Counted {
    const ROW = 65535u;
    var counted: ln_Counted;
    for (var power = 0u; power < 9u; power++) {
        let workgroups = (invocations + (1u << power) - 1u) >> power;
        counted[3u * power] = min(workgroups, ROW);
        counted[3u * power + 1u] = (workgroups + ROW - 1u) / ROW;
        counted[3u * power + 2u] = 1u;
    }
    return counted;
}
