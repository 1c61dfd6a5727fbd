// Fast, non-cryptographic hashes for cache keys and seeds.
#pragma once

#include <stddef.h>
#include <stdint.h>
#include <string.h>

/// Folds `value` into `hash` with the SplitMix64 finaliser.
static inline uint64_t hash_mix(uint64_t hash, uint64_t value) {
    uint64_t x = (hash ^ value) + 0x9e3779b97f4a7c15u + (hash << 6);
    x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9u;
    x = (x ^ (x >> 27)) * 0x94d049bb133111ebu;
    return x ^ (x >> 31);
}

static inline uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t size) {
    for (size_t at = 0; at < size; at += 8) {
        uint64_t word = 0;
        memcpy(&word, (const char *)bytes + at, size - at < 8 ? size - at : 8);
        hash = hash_mix(hash, word);
    }
    return hash;
}

static inline uint64_t hash_text(uint64_t hash, const char *text) { return hash_bytes(hash, text, strlen(text)); }

/// For values with no padding.
#define HASH_VALUE(hash, value) hash_bytes(hash, &(value), sizeof(value))
/// The same for the members of a struct that come before `member`.
#define HASH_BEFORE(hash, pointer, member) hash_bytes(hash, pointer, offsetof(__typeof__(*(pointer)), member))

/// Structs between these two are hashed as bytes, so that a new member cannot be forgotten. The compiler warns of any
/// padding in them, which an `unused` member then fills.
#define HASHED_STRUCTS_BEGIN _Pragma("GCC diagnostic push") _Pragma("GCC diagnostic warning \"-Wpadded\"")
#define HASHED_STRUCTS_END _Pragma("GCC diagnostic pop")
