#include "image/codecs/blocks/partitions.h"

const partition bptc_two_subsets[64] = {
    "AabbaabbaabbaabB", "AaabaaabaaabaaaB", "AbbbabbbabbbabbB", "AaabaabbaabbabbB", "AaaaaaabaaabaabB",
    "AabbabbbabbbbbbB", "AaabaabbabbbbbbB", "AaaaaaabaabbabbB", "AaaaaaaaaaabaabB", "AabbabbbbbbbbbbB",
    "AaaaaaababbbbbbB", "AaaaaaaaaaababbB", "AaababbbbbbbbbbB", "AaaaaaaabbbbbbbB", "AaaabbbbbbbbbbbB",
    "AaaaaaaaaaaabbbB", "AaaabaaabbbabbbB", "AbBbaaabaaaaaaaa", "AaaaaaaaBaaabbba", "AbBbaabbaaabaaaa",
    "AaBbaaabaaaaaaaa", "AaaabaaaBbaabbba", "AaaaaaaaBaaabbaa", "AbbbaabbaabbaaaB", "AaBbaaabaaabaaaa",
    "AaaabaaaBaaabbaa", "AbBaabbaabbaabba", "AaBbabbaabbabbaa", "AaababbbBbbabaaa", "AaaabbbbBbbbaaaa",
    "AbBbaaabbaaabbba", "AaBbbaabbaabbbaa", "AbababababababaB", "AaaabbbbaaaabbbB", "AbabbaBaababbaba",
    "AabbaabbBbaabbaa", "AaBbbbaaaabbbbaa", "AbabababBabababa", "AbbabaababbabaaB", "AbabbabababaabaB",
    "AbBbaabbbbaabbba", "AaabaabbBbaabaaa", "AaBbaabaabaabbaa", "AaBbbabbbbabbbaa", "AbBabaabbaababba",
    "AabbbbaabbaaaabB", "AbbaabbabaabbaaB", "AaaaabBaabbaaaaa", "AbaabbBaabaaaaaa", "AaBaabbbaabaaaaa",
    "AaaaaaBaabbbaaba", "AaaaabaaBbbaabaa", "AbbabbaabaabaabB", "AabbabbabbaabaaB", "AbBaaabbbaabbbaa",
    "AaBbbaabbbaaabba", "AbbabbaabbaabaaB", "AbbaaabbaabbbaaB", "AbbbbbbabaaaaaaB", "AaabbaaabbbaabbB",
    "AaaabbbbaabbaabB", "AaBbaabbbbbbaaaa", "AaBaaababbbabbba", "AbaaabaaabbbabbB",
};

const partition bptc_three_subsets[64] = {
    "AabBaabbaccbcccC", "AaaBaabbCcbbcccb", "AaaacaabCcbbccbB", "AccCaaccaabbabbB", "AaaaaaaaBbccbbcC",
    "AabBaabbaaccaacC", "AacCaaccbbbbbbbB", "AabbaabbCcbbccbB", "AaaaaaaaBbbbcccC", "AaaabbbbBbbbcccC",
    "AaaabbBbcccccccC", "AabcaaBcaabcaabC", "AbbcabBcabbcabbC", "AbccaBccabccabcC", "AabBabbcbbccbccC",
    "AabBcaabCcaaccca", "AaaBaabbabbcbbcC", "AbbBaabbCaabccaa", "AaaabbccBbccbbcC", "AacCaaccaaccbbbB",
    "AbbBabbbacccaccC", "AaaBaaabCccbcccb", "AaaaaaBbabccabcC", "AaaabbaaCcBaccba", "AbcCaBccaabbaaaa",
    "AabcaabcBbcccccC", "AbbabcCbBccbabba", "AaaaabBabcCbbccb", "AaccbbacBbacaacC", "AbbaaBbacaaccccC",
    "AabbabccabCcaabB", "AaaacaaaCcbbcccB", "AaaaaaacBbccbccC", "AccCaaccaabcaabB", "AabBaabcaaccaccC",
    "AbcaaBcaabCaabca", "AaaabbBbccCcaaaa", "AbcabcabCaBcabca", "AbcacabcBCababca", "AabbccaabbCcaabB",
    "AabbbbCcccaaaabB", "AbaBababcccccccC", "AaaaaaaaCbcbcbcB", "AaccbBccaaccbbcC", "AacCaabbaaccaabB",
    "AccabcCbaccabccB", "AbabccCcccccabaB", "AaaacbcbCbcbcbcB", "AbaBababababcccC", "AccCabbbacccabbB",
    "AaacbBbcaaacbbbC", "AaaacBbccbbccbbC", "AcccaBbbabbbaccC", "AaacbbbcBbbcaaaC", "AbbaaBbaabbacccC",
    "AaaaaaaacbBccbbC", "AbbaaBbacccccccC", "AaccaabbaaBbaacC", "AaccbbccBbccaacC", "AaaaaaaaaaaacBbC",
    "AaaCaaabaaacaaaB", "AcccbcccacccBccC", "AbaBcccccccccccC", "AbbBcabbCcabccca",
};

const partition uastc_two_subsets[30] = {
    "AaBbaabbaabbaabb", "AaaBaaabaaabaaab", "BAaabaaabaaabaaa", "AaaBaabbaabbabbb", "BbbbbbbAbbbabbaa",
    "AaBbabbbabbbbbbb", "BbbAbbaabaaaaaaa", "BbbbbbbAbbaabaaa", "AaaaaaaaaaaBaabb", "BbAabaaaaaaaaaaa",
    "AaaaaaaBabbbbbbb", "BbbbbbbbbbbAbaaa", "BbbAbaaaaaaaaaaa", "BbbbbbbbAaaaaaaa", "AaaaBbbbbbbbbbbb",
    "BbbbbbbbbbbbAaaa", "BAaabbbabbbbbbbb", "BbbbbbbbAbbbaaab", "ABbbaabbaaabaaaa", "AaBbaaabaaaaaaaa",
    "AaaaBaaabbaabbba", "BbbbbbbbAbbbaabb", "BAaabbaabbaabbba", "AaBbaaabaaabaaaa", "BbbbAbbbabbbaabb",
    "ABbaabbaabbaabba", "BbbbAaaaaaaabbbb", "BAbababababababa", "BbbbAaaabbbbaaaa", "BAabaabbabbabbaa",
};

const partition uastc_three_subsets[11] = {
    "AaaaaaaaBbCcbbcc", "BbbbbbbbAaaaCccc", "BbbbAaaaaaaaCccc", "BbbbCcccAaaaaaaa",
    "BbCAbbcabbcabbca", "ABbCabbcabbcabbc", "ACBbacbbacbbacbb", "CAaacaaacBbbcbbb",
    "CABccabccabccabc", "BbbbAaaaCcccbbbb", "AaCcaaBbaabbaacc",
};

const partition uastc_mode_7_subsets[19] = {
    "AaaaBbbbaaaaaaaa", "AaBaaabaaabaaaba", "BbAabbaabaaaaaaa", "AaaaaaaBaabbaabb", "BbbbbbbbAaaabbbb",
    "ABaaabaaabaaabaa", "AaaBaabbbbbbbbbb", "ABbbaabbaabbaabb", "BbAaaaaaaabbbbaa", "ABbbabbbaaaaaaaa",
    "AaaaaaaaBbbabbba", "BbAaaaaaaaaabbaa", "ABbbaabbaaaaaaaa", "AaaaaaaBbbbbbbbb", "BbbbbbbbbbbbAbba",
    "BbAabbaabbaabaaa", "BbbbbbbbbAaabaaa", "AaBbabbabbaabaaa", "BbbbAbbbaaaaaaaa",
};
