/* OpenCL C 1.2. Every kernel takes the number of work items first. */

/* One axis, one fibre per item: P_t[a] += P_(t-1)[*], from the highest grade down. */
kernel void merge_axis(ulong items, global uint *grades, ulong length, ulong stride, int q,
                       int lowest, int highest) {
    ulong item = get_global_id(0);
    if (item >= items)
        return;
    ulong first = item / stride * stride * q + item % stride;
    for (int t = highest; t > lowest; t--) {
        global uint *fibre = grades + t * length + first, *below = fibre - length;
        uint star = 0;
        for (int a = 0; a < q; a++)
            star += below[a * stride];
        for (int a = 0; a < q; a++)
            fibre[a * stride] += star;
    }
}

/* The sum of the grades, each times its coefficient, in place of grade 0. */
kernel void combine_grades(ulong items, global uint *grades, global const uint *coefficients,
                           int lowest, int highest) {
    ulong item = get_global_id(0);
    if (item >= items)
        return;
    uint sum = 0;
    for (int t = lowest; t <= highest; t++)
        sum += coefficients[t] * grades[t * items + item];
    grades[item] = sum;
}

/* As hc_mix. */
ulong mix_bits(ulong x) {
    x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9UL;
    x = (x ^ (x >> 27)) * 0x94d049bb133111ebUL;
    return x ^ (x >> 31);
}

/* One row of a ball per item, as far as it lies in the slab. `parts` has the place of the first
 * top offset, of the first middle one, the number of those, and the same two for the row.
 * `reported` counts the words that had the value, and then those of them in the sample. */
kernel void walk_rows(ulong items, global uchar *counts, ulong first, ulong length,
                      global const ulong *offsets, uint8 parts, int change, uchar value,
                      global ulong *words, volatile global uint *reported, uint capacity,
                      ulong sample_limit) {
    ulong item = get_global_id(0);
    if (item >= items)
        return;
    ulong row = offsets[parts.s0 + item / parts.s2] + offsets[parts.s1 + item % parts.s2];
    for (uint i = 0; i < parts.s4; i++) {
        ulong word = row + offsets[parts.s3 + i];
        if (word - first >= length)
            continue;
        uchar old = counts[word - first];
        if (change != 0)
            counts[word - first] = convert_uchar_sat(old + change);
        if (old != value)
            continue;
        atomic_inc(reported);
        if (mix_bits(word) <= sample_limit) {
            uint place = atomic_inc(reported + 1);
            if (place < capacity)
                words[place] = word;
        }
    }
}
