# The scheme of the Peking University Multi-view Treebank (Qiu, Zhang, Jin and Wang, COLING 2014).
# docs/grammars.md explains the keys, and docs/pmt.md the tags, labels and categories.
name: pmt
root_relation: HED
punctuation_tags: [w]

# tag: [the phrase it projects, its UPOS]
tags:
  a: [ADJP, ADJ]
  b: [ADJP, ADJ]
  c: [ADVP, CCONJ]
  d: [ADVP, ADV]
  e: [INTJ, INTJ]
  f: [LCP, ADP]
  g: [NP, X]
  h: [ADJP, PART]
  i: [VP, VERB]
  j: [NP, PROPN]
  k: [NP, PART]
  l: [VP, VERB]
  m: [QP, NUM]
  n: [NP, NOUN]
  nr: [NP, PROPN]
  nrf: [NP, PROPN]
  nrg: [NP, PROPN]
  ns: [NP, PROPN]
  nt: [NP, PROPN]
  nx: [NP, X]
  nz: [NP, PROPN]
  o: [ADVP, ADV]
  p: [PP, ADP]
  q: [QP, NOUN]
  r: [NP, PRON]
  s: [NP, NOUN]
  t: [NP, NOUN]
  u: [FRAG, PART]
  v: [VP, VERB]
  w: [FRAG, PUNCT]
  x: [NP, X]
  y: [FRAG, PART]
  z: [ADJP, ADJ]
unknown_tag: x

# The paper's Table 1: the 2000 and 2003 tags that behave as one of the above.
tag_aliases:
  a: [Ag, ad, ia, ja, la]
  b: [Bg, ib, jb, jm, lb]
  d: [Dg, dc, df, id, jd, ld]
  m: [Mg, mq]
  n: [Ng, an, in, jn, ln, vn, kn]
  nx: [eng]  # jieba's tag for Latin words
  q: [Qg, qb, qc, qd, qe, qj, ql, qr, qt, qv, qz]
  r: [Rg, rr, ry, ryw, rz, rzw]
  t: [Tg, tt]
  u: [Ug, ud, ue, ui, ul, uo, us, uz]
  v: [Vg, iv, im, jv, lv, vd, vi, vl, vq, vu, vx, vt, kv]
  w: [wd, wf, wj, wk, wky, wkz, wm, wp, ws, wt, wu, ww, wy, wyy, wyz]
  y: [Yg]

# A head takes its dependents from near to far on each side, lowest rank first (section 3.1.1).
order:
  left:
    1: [COS, RED]
    3: [ADV, APP, ATT, DE, DI, FOC, NUM, QUN, SBV, TPC, VV, PUN, IS]
    5: [COO, LAD]
    7: [IC]
    9: [PUS]
  right:
    2: [ACT, CMP, DEI, IOB, MT, POB, VOB]
    4: [QUCC, RADC, ISC]
    6: [QUC, RAD, PUN, IS]
    8: [IC]
    10: [PUS]
  # For a label on a side where it is not listed.
  otherwise: {left: 3, right: 2}
  # These ranks pull down every dependent between them and the head.
  pulling: [1, 2]

# The first rule that matches gives the category. With no match, the head projects.
rules:
  - {relation: [DE], dependent: [v, a, z, i, l, VP, IP, ADJP], category: CP}
  - {relation: [DE], category: DNP}
  - {relation: [DI], category: DVP}
  - {relation: [SBV, TPC, IC], category: IP}
  - {head: [IP], category: IP}
  - {relation: [POB], category: PP}
  - {relation: [VOB, IOB, ACT, CMP, DEI, FOC, VV], category: VP}
  - {relation: [ATT], head: [m, q, QP], dependent: [r], category: DP}
  - {relation: [ATT, QUN, APP], head: [v, a, b, z, i, l, d, u, VP, ADJP, ADVP, FRAG], category: NP}

# A lone dependent word gets the phrase that its tag projects, except in these cases.
bare:
  relations: [COS, RED, LAD, MT, RAD, RADC, PUN, PUS]
  tags: [c, k, u, w, y]

# The paper's section 2.3, which `mvparse validate` checks.
punctuation:
  relations: [PUN, PUS]
  clause_relations: [HED, IC]
  conjunct_relations: [COO, COS]
  pairs: ["“”", "‘’", "『』", "「」", "（）", "()", "《》", "〈〉", "【】", "[]"]
  stops: "。？！；?!;"
  commas: "，,"
  colons: "：:"
  pauses: "、"
