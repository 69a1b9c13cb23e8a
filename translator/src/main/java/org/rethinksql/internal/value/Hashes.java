package org.rethinksql.internal.value;

/** Steps of 64-bit hashes. Stored locks hold their results, so they never change. */
public final class Hashes {
    private Hashes() {}

    /** The last step of SplitMix64. */
    public static long mix(long bits) {
        long mixed = (bits ^ (bits >>> 30)) * 0xbf58476d1ce4e5b9L;
        mixed = (mixed ^ (mixed >>> 27)) * 0x94d049bb133111ebL;
        return mixed ^ (mixed >>> 31);
    }
}
