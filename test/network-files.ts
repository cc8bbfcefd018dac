// One small network in every format: P(wet = yes | rain, hose) is 0.1, 0.8, 0.7 and 0.95.

export const CHANCE_OF_WET = 0.7 * (0.6 * 0.1 + 0.4 * 0.8) + 0.3 * (0.6 * 0.7 + 0.4 * 0.95);

export const SAMPLES = {
  bif: `// écrit à la main
network "Garden" { property "comment = lawn"; }
probability ( wet | rain, hose ) { (yes, off) 0.3, 0.7; default 0.9 0.1; /* any order */ (no, Öffnen/<5) 0.2, 0.8; ("yes" "Öffnen/<5") 0.05 0.95; }
variable rain { type discrete [ 2 ] { no, yes }; property position = (10, 10); }
variable "hose" { type discrete[2] { off Öffnen/<5 }; property "position = (120, 10)" ; }
variable wet { type discrete [2] { "no" "yes" }; property "position = (60, 70)"; }
probability ( rain ) { table 0.7, 0.3; }
probability ( "hose" ) { table 6e-1 .4; }
`,
  bifTable: `network x {}
variable rain { type discrete [2] { no, yes }; }
variable hose { type discrete [2] { shut tight, wide open }; }
variable wet { type discrete [2] { no, yes }; }
probability (rain) { table 0.7 0.3; }
probability (hose) { table 0.6 0.4; }
probability (wet rain hose) { table 0.9 0.2 0.3 0.05 0.1 0.8 0.7 0.95; }
`,
  xmlbif: `<?xml version="1.0"?>
<!-- <smile> is not the root -->
<!DOCTYPE BIF [ <!ELEMENT BIF ( NETWORK )*> ]>
<BIF VERSION="0.3" xmlns="urn:example:bif"><NETWORK><NAME>Garden</NAME>
<VARIABLE TYPE="nature"><NAME> rain </NAME><OUTCOME>no</OUTCOME><OUTCOME>yes</OUTCOME></VARIABLE>
<VARIABLE TYPE="nature"><NAME>hose</NAME><OUTCOME>off</OUTCOME><OUTCOME><![CDATA[Öffnen/<5]]></OUTCOME></VARIABLE>
<VARIABLE TYPE="nature"><NAME>wet</NAME><OUTCOME>no</OUTCOME><OUTCOME>yes</OUTCOME></VARIABLE>
<DEFINITION><FOR>rain</FOR><TABLE>0.7 0.3</TABLE></DEFINITION>
<DEFINITION><FOR>hose</FOR><TABLE>0.6 0.4</TABLE></DEFINITION>
<DEFINITION><FOR>wet</FOR><GIVEN>rain</GIVEN><GIVEN>hose</GIVEN><TABLE>0.9 0.1<!-- 1 2 -->0.2 0.8
0.3 0.7 0.05 0.95</TABLE></DEFINITION>
</NETWORK></BIF>
`,
  oldXmlbif: `<?XML VERSION="1.0"?>
<BIF><NETWORK><NAME>Garden</NAME>
<VARIABLE><NAME>rain</NAME><TYPE>discrete</TYPE><VALUE>no</VALUE><VALUE>yes</VALUE></VARIABLE>
<VARIABLE><NAME>hose</NAME><TYPE>discrete</TYPE><VALUE>off</VALUE><VALUE>Öffnen</VALUE></VARIABLE>
<VARIABLE><NAME>wet</NAME><TYPE>discrete</TYPE><VALUE>no</VALUE><VALUE>yes</VALUE></VARIABLE>
<PROBABILITY><FOR>rain</FOR><TABLE>0.7 0.3</TABLE></PROBABILITY>
<PROBABILITY><FOR>hose</FOR><DEFAULT><TABLE>0.6 0.4</TABLE></DEFAULT></PROBABILITY>
<PROBABILITY><FOR>wet</FOR><GIVEN>rain</GIVEN><GIVEN>hose</GIVEN><TABLE>0.9 0.2 0.3 0.05 0.1 0.8 0.7 0.95</TABLE></PROBABILITY>
</NETWORK></BIF>
`,
  xdsl: `<?xml version="1.0" encoding="ISO-8859-1"?>
<smile version="1.0" id="Garden"><nodes>
<cpt id="rain"><state id="no"/><state id="yes"/><probabilities>0.7 0.3</probabilities></cpt>
<cpt id="hose"><state id="off"/><state id="on"/><probabilities>0.6 0.4</probabilities></cpt>
<cpt id="wet"><state id="no"/><state id="yes"/><parents>rain hose</parents><probabilities>0.9 0.1 0.2 0.8 0.3 0.7 0.05 0.95</probabilities></cpt>
<deterministic id="dry"><state id="no"/><state id="yes"/><parents>wet</parents><resultingstates>yes no</resultingstates></deterministic>
<noisymax id="mud"><state id="deep"/><state id="none"/><parents>wet</parents><strengths>1 0</strengths><parameters>0.5 0.5 0 1 0.1 0.9</parameters></noisymax>
<decision id="mow"><state id="now"/><state id="later"/><parents>wet</parents></decision>
<utility id="joy"><parents>mow</parents><utilities>1 2</utilities></utility>
</nodes>
<cases><case name="Storm"><evidence node="rain" state="yes"/></case></cases>
<extensions><genie version="1.0" name="Gärten">
<node id="wet"><name>Gräser naß</name><position>50 90 110 120</position><comment>one\\ntwo</comment></node>
<node id="dry"><position>50 130 110 160</position></node><node id="mud"><position>120 130 180 160</position></node><node id="mow"><position>190 130 250 160</position></node>
<submodel id="water"><name>Water</name><position>50 0 110 30</position>
<node id="rain"><position>900 900 960 930</position></node><node id="hose"><position>970 900 1030 930</position></node></submodel>
<textbox><caption>A note</caption><position>300 0 400 30</position></textbox>
</genie></extensions></smile>
`,
  dsl: `net Garden { HEADER = { ID = Garden; NAME = "Gärten"; COMMENT = "a long \\ \n   line\\r\\nand more"; };
SCREENCOMMENT = { (300, 10, 100, 40),"A note"};
node rain { TYPE = CPT; PARENTS = (); DEFINITION = { NAMESTATES = (no, yes); PROBABILITIES = (0.7, 0.3); }; };
node hose { TYPE = CPT; PARENTS = (); DEFINITION = { NAMESTATES = (off, on); PROBABILITIES = (0.6, 0.4); }; };
node wet { TYPE = CPT; HEADER = { NAME = "Wet grass"; }; PARENTS = (rain, hose);
  DEFINITION = { NAMESTATES = (no, yes); PROBABILITIES = (0.9, 0.1, 0.2, 0.8, 0.3, 0.7, 0.05, 0.95); }; };
node dry { TYPE = TRUTHTABLE; PARENTS = (wet); DEFINITION = { NAMESTATES = (no, yes); RESULTINGSTATES = (yes, no); }; };
node mud { TYPE = NOISY_MAX; PARENTS = (wet);
  DEFINITION = { NAMESTATES = (deep, none); STRENGTHS = (1, 0); PROBABILITIES = (0.5, 0.5, 0, 1, 0.1, 0.9); }; };
node joy { TYPE = TABLE; PARENTS = (wet); DEFINITION = { UTILITIES = (1, 2); }; };
OBSERVATION_COST = { node rain { PARENTS = (); COSTS = (0); }; };
};
`,
  bifStar: `variable rain { type discrete [2] { no, yes }; }
variable hose { type discrete [2] { off, on }; }
variable wet { type discrete [2] { no, yes }; }
probability (rain) { table 0.7 0.3; }
probability (hose) { table 0.6 0.4; }
probability (wet | rain, hose) { (*, *) 0.9, 0.1; (*, on) 0.2, 0.8; (yes, *) 0.3, 0.7; (yes, on) 0.05, 0.95; }
`,
  countedXmlbif: `<XBIF VERSION="0.3a"><NETWORK>
<VARIABLE><NAME>0</NAME><VALUES>2</VALUES></VARIABLE>
<!- one dash, as pyAgrum wrote it ->
<VARIABLE><NAME>1</NAME><VALUES>2</VALUES></VARIABLE>
<VARIABLE><NAME>2</NAME><VALUES>2</VALUES></VARIABLE>
<PROBABILITY><FOR>0</FOR><TABLE>0.7 0.3</TABLE></PROBABILITY>
<PROBABILITY><FOR>1</FOR><TABLE>0.6 0.4</TABLE></PROBABILITY>
<PROBABILITY><FOR>2</FOR><GIVEN>0</GIVEN><GIVEN>1</GIVEN><TABLE>0.9 0.1 0.2 0.8 // 0=0
0.3 0.7 0.05 0.95 // 0=1</TABLE></PROBABILITY>
</NETWORK></XBIF>
`,
  agrumUai:
    'BAYES\n3\n2 2 2 \n3\n1 0   # rain\n1 1   # hose\n3 0 1 2   # wet\n\n2\n0.7 0.3\n2\n0.6 0.4\n8\n0.9 0.1 0.3 0.7 0.2 0.8 0.05 0.95\n',
  net: `net { name = "Gärten"; }
node rain { states = ("no" "yes"); position = (10 200); label = "Rain \\"today\\""; }
discrete node hose { states = ("" ""); subtype = boolean; position = (150 200); } % a comment
node wet { states = ("no" "yes"); position = (80 20); HR_Desc = "50% of\\nthe lawn"; }
continuous node depth { }
potential (rain) { data = (0.7 0.3); }
potential (hose |) { data = ( 0.6 0.4 ); experience = 10; }
potential (wet | rain hose) { data = (((0.9 0.1) % no, off
  (0.2 0.8)) ((0.3 0.7) (0.05 0.95))); }
potential (depth | wet) { data = ( normal (0, 1) normal (2, 1) ); }
`,
  dne: `// ~->[DNET-1]->~
bnet Garden { title = "Gärten";
visual V1 { nodefont = font {shape= "Arial"; size= 9;}; NodeSet Node {BuiltIn = 1;}; };
define node truth { kind = NATURE; discrete = TRUE; states = (no, yes); };
node rain (truth) { parents = (); probs = (0.7); evidence = yes; visual V1 { center = (10, 10); }; };
node hose { discrete = FALSE; levels = (0, 1, INFINITY); probs = (0.6, 0.4); visual V1 { center = (200, 10); }; };
node wet (truth) { parents = (rain, hose); comment = "a long \\
   line"; probs = (((0.9), (0.2)), ((0.3), (0.05))); visual V1 { center = (100, 90); }; };
node dry (truth) { chance = DETERMIN; parents = (wet); functable = (yes, #0); };
node joy { kind = UTILITY; discrete = FALSE; parents = (wet); functable = (1, 2); };
};
`,
  uai: 'BAYES\n3\n2 2 2\n3\n1 0\n1 1\n3 0 1 2\n\n2\n0.7 0.3\n2\n0.6 0.4\n8\n0.9 0.1 0.2 0.8 0.3 0.7 0.05 0.95\n',
};

const utf16 = (text) => Buffer.from(text, 'utf16le');

export const ENCODINGS = {
  'UTF-8 with a mark and CRLF': (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`),
  'bare CR': (text) => Buffer.from(text.replaceAll('\n', '\r')),
  'UTF-16LE': (text) => utf16(`\ufeff${text}`),
  'UTF-16BE': (text) => utf16(`\ufeff${text}`).swap16(),
  'UTF-16 with no mark': utf16,
  'Latin-1': (text) => Buffer.from(text, 'latin1'),
};
