# SynTagRus, converted after Luu, Malamud and Xue (2016). docs/syntagrus.md says what is kept and what is lost.
name: syntagrus
converter: projection
root_relation: root
crossing_arcs: true
punctuation_tags: [PUNCT]

# The head projection table. tag: [the phrase it projects, its UPOS]
tags:
  S: [NP, NOUN]
  A: [ADJP, ADJ]
  V: [VP, VERB]
  ADV: [ADVP, ADV]
  NUM: [QP, NUM]
  PR: [PP, ADP]
  CONJ: [CONJP, CCONJ]
  PART: [PRT, PART]
  P: [INTJ, INTJ]
  INTJ: [INTJ, INTJ]
  NID: [NIDP, X]
  COM: [NP, X]
  PUNCT: [FRAG, PUNCT]
unknown_tag: NID

projection:
  labels: {clause: SS, subordinate: SBAR, verb_phrase: VP, predicate: PRD, wh: WH}
  mark_relation: punct

  # The link projection table: each level of a head's chain, from the bottom up, with its links and their tags.
  # SBJ, RLT, CRD, SCR, EXP, APS, QTT, MDF and PRL are the authors' tags. The others are ours.
  sister:
    дат-субъект: DSB
    агент: AGT
    квазиагент: QAG
    несобст-агент: IAG
    1-компл: CM1
    2-компл: CM2
    3-компл: CM3
    4-компл: CM4
    5-компл: CM5
    присвяз: COP
    1-несобст-компл: IC1
    2-несобст-компл: IC2
    3-несобст-компл: IC3
    4-несобст-компл: IC4
    5-несобст-компл: IC5
    неакт-компл: NAC
    компл-аппоз: CAP
    предл: POB
    подч-союзн: SUB
    инф-союзн: INF
    сравнит: CMP
    сравн-союзн: CMC
    электив: ELC
    сент-предик: SPR
    адр-присв: ADR
    дат-сент: DSN
    опред: MDF
    аппрокс-порядк: AOR
    релят: RLT
    атриб: ATR
    композ: CPS
    количест: QTT
    аппрокс-колич: AQT
    колич-копред: QCP
    колич-огран: QRS
    распред: DST
    аддит: ADD
    обст: ADV
    длительн: DUR
    кратно-длительн: MDR
    дистанц: DIS
    обст-тавт: TAU
    суб-обст: SAD
    об-обст: OAD
    суб-копр: SCP
    об-копр: OCP
    огранич: RST
    соч-союзн: CNJ
    аналит: ANL
    пасс-анал: PAS
    вспом: AUX
    колич-вспом: QAX
    соотнос: COR
    эксплет: EXP
    пролепт: PRL
    эллипт: ELL
    punct: PNC
  chomsky:
    оп-опред: DMD
    аппоз: APS
    об-аппоз: DAP
    ном-аппоз: NAP
    нум-аппоз: UAP
    вводн: PRN
    изъясн: SNR
    разъяснит: XPL
    примыкат: ADJ
    уточн: SPC
  coordination:
    сочин: CRD
    ком-сочин: CCR
    кратн: MLT
  clause:
    предик: SBJ
  clause_coordination:
    сент-соч: SCR

  # The link that a sister has when it bears no tag: that of the first row that fits.
  unspoken:
    - {side: left, link: обст}
    - {head: PR, link: предл}
    - {head: CONJ, link: подч-союзн}
    - {head: V, dependent: ADVP, link: 2-компл}
    - {link: 1-компл}

  conjunction: {tag: CONJ, link: соч-союзн}
  subordinating: [подч-союзн, инф-союзн]
  relative: [релят]
  wh_lemmas: [который, какой, каков, чей, кто, что, где, куда, откуда, когда, как, почему, зачем, отчего, сколько, насколько]

# A lone word with one of these links projects no phrase.
bare:
  relations: [опред, количест, композ, огранич, аналит, вспом, колич-вспом, соотнос, punct]

# The order in which the parser takes a head's dependents.
order:
  left: {3: [предик], 5: [punct]}
  right: {4: [предик], 6: [сент-соч, punct]}
  otherwise: {left: 1, right: 2}
  pulling: [2]
