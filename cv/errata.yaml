# Corrections to single terms. `set` overrides a field of the term, or one of its relations
# (is_a, part_of, has_regexp). Value patterns are in patterns.yaml, scores in scores.yaml.

- terms: [MS:1003337, MS:1003338]
  set: {has_regexp: []}
  reason: They inherit the pattern of interaction scores from MS:1002664, but are plain doubles.

- terms: [MS:1002380]
  set: {value_types: [xsd:string]}
  reason: >-
    It is typed as a double, but mzIdentML 1.3 section 5.2.8 gives it the structured value of a
    localisation score. Both are right.

- terms: [MS:1002511, MS:1003331]
  set: {value_types: [xsd:string]}
  reason: They are typed as integers, but the crosslinking extension says "identifier".

- terms: [MS:1003093]
  set: {site_regexp: '(?=K)'}
  reason: Lys-N cleaves before lysine, but points to the regular expression of Lys-C/P.

- terms: [XLMOD:00049]
  set: {is_a: [XLMOD:00004]}
  reason: >-
    Photo-leucine, pBpa and the like join two residues, and have their dead-end products in XLMOD,
    but are not filed under "cross-linker".

# A wrong mass is dropped, not replaced: files that copy it and files that are right both pass.

- terms: [XLMOD:02065]
  set: {mono_mass: null}
  reason: BS2G-d6 has the formula and mass of BS2G-d4. With six deuteriums the link adds 102.059.

- terms: [XLMOD:02124, XLMOD:02125]
  set: {mono_mass: null}
  reason: SDAD's 273 still counts the nitrogen that its diazirine loses. The link adds 245.054.

- terms: [XLMOD:02115, XLMOD:02116]
  set: {mono_mass: null}
  reason: They have one definition and two masses, 125.048 and 211. The intact link adds 151.038.

# Dead-end products that do not weigh what their reagent and their quencher do.

- terms: [XLMOD:01033, XLMOD:01034]
  set: {mono_mass: null}
  reason: >-
    Hydrolyzed and amidated DTSSP-d8 have the masses of the light form. By their own formulas they
    add 200.042 and 199.058.

- terms: [XLMOD:01074]
  set: {mono_mass: null}
  reason: Amidated BS(PEG)5 has the mass of the hydrolyzed form. With ammonia it adds 319.163.

- terms: [XLMOD:01066]
  set: {mono_mass: null}
  reason: Hydrolyzed azide-DSG's 229 follows from its reagent's wrong 211. It adds 169.049.

# These two are so near that the right mass passes files that copy the published one.

- terms: [XLMOD:01053]
  set: {mono_mass: 120.06935}
  reason: Hydrolyzed DSG-d6 is given as 120.07483, which neither its formula nor its reagent bears out.

- terms: [XLMOD:01054]
  set: {mono_mass: 119.08534}
  reason: Amidated DSG-d6 is given as 119.09081, which neither its formula nor its reagent bears out.
