
struct Pair { @location(0) own: vec4f, @location(1) echo: vec4f }
struct Echo { @location(1) echo: vec4f }

@fragment fn pair(in: Fragment) -> Pair {
    return Pair(faded(max(previous_echo_load(in, vec2i(3, -2)), sampled(in))), faded(around(in)));
}

@fragment fn shout(in: Fragment) -> Echo { return Echo(vec4f(1.0)); }
