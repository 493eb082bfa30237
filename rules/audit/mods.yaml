# `xlvalidate mods`: what the spectra say of a result's modifications.
rules_version: 1
acts: you
checks: [mods]
base: modified.mzid
rules:
  - id: mods-site-rival
    about: A spectrum fits its modification no worse where it is reported than on another residue.
    level: SHOULD
    source: xlvalidate, docs/mods.md
    check: mods.misplaced
    message: >-
      The spectrum {spectrum} does not put {modification}: it scores {score} there, and
      {rival_score} with the modification on {site}.
    hint: Look at the spectrum. Correct the site, or search with localisation scoring.
    examples:
      pass: <Modification location="11" residues="M"
      fail: <Modification location="2" residues="M"

  - id: mods-unmodified-rival
    about: >-
      Modifications that cancel, or that weigh as much as an isotope error, fit the spectrum
      better than none.
    level: SHOULD
    source: xlvalidate, docs/mods.md
    check: mods.needless
    message: >-
      The spectrum {spectrum} scores {rival_score} without {modification}, and {score} as reported.
      The precursor fits both.
    hint: Report the unmodified form. Search with fewer variable modifications, or allow isotope errors.
    examples:
      pass: <PeptideSequence>SNDFEKLTGAQR</PeptideSequence>
      fail: |
        <PeptideSequence>SNDFEKLTGAQR</PeptideSequence>
        <Modification location="2" residues="N" monoisotopicMassDelta="0.984016">
          <cvParam cvRef="UNIMOD" accession="UNIMOD:7" name="Deamidated"/>
        </Modification>
        <Modification location="13" monoisotopicMassDelta="-0.984016">
          <cvParam cvRef="UNIMOD" accession="UNIMOD:2" name="Amidated"/>
        </Modification>

  - id: mods-match-unsupported
    about: A match with a variable modification fits its spectrum better than shuffled sequences.
    level: SHOULD
    source: xlvalidate, docs/mods.md
    check: mods.unsupported
    message: >-
      The spectrum {spectrum} supports {part} no better than shuffled sequences, so {modification}
      may only make the mass fit: {match} scores {score}.
    hint: Look at the spectrum, or filter modified matches by an error rate of their own.
    examples:
      pass: <PeptideSequence>AMFTKQNAVDMECR</PeptideSequence>
      fail: <PeptideSequence>DVEQKCFTNAMMAR</PeptideSequence>

  - id: mods-systematic-doubt
    about: Most matches with any one modification are supported by their spectra.
    level: SHOULD
    source: xlvalidate, docs/mods.md
    check: mods.systematic
    message: >-
      {modification} is unsupported, or loses to a rival, in {doubted} of its {matches} matches.
    hint: Check the residues on which the search allows it, or search again without it.
    examples:
      pass: <Modification location="4" residues="Y"
      fail: <Modification location="9" residues="Y"
      also: [mods-site-rival]

  - id: mods-weak-partners
    about: In most pairs, the spectrum supports each of the two peptides.
    level: SHOULD
    source: xlvalidate, docs/mods.md
    check: mods.weak-partners
    message: >-
      In {weak} of {tested} pairs tested, one peptide fits the spectrum no better than its
      shuffles. This is the first.
    hint: Such a peptide may only fill the mass. Require fragments of both, or a stricter threshold.
    examples:
      pass: <FragmentTolerance> … </FragmentTolerance>
      fail: |
        <FragmentTolerance><cvParam cvRef="PSI-MS" accession="MS:1001412" name="search tolerance plus value"
          value="0.001" unitCvRef="UO" unitAccession="UO:0000169" unitName="parts per million"/></FragmentTolerance>
      also: [mods-match-unsupported]

  - id: mods-missed
    about: The spectra with no passing match hold no common modification that the search missed.
    level: SHOULD
    source: xlvalidate, docs/mods.md
    check: mods.missed
    message: >-
      Unidentified spectra fit peptides with {mass} Da on {residue}; {advice}.
    hint: The screen only suggests. It takes a search to identify these spectra, with an error rate.
    examples:
      pass: |
        id="i3_0" … passThreshold="true" …
        id="i4_0" … passThreshold="true" …
        id="i5_0" … passThreshold="true"
      fail: |
        id="i3_0" … passThreshold="false" …
        id="i4_0" … passThreshold="false" …
        id="i5_0" … passThreshold="false"

  - id: mods-peak-list-missing
    about: Every peak list that the file names can be read.
    level: SHOULD
    source: xlvalidate, docs/mods.md
    check: mods.no-peak-list
    message: "{name} was left out: {cause}. Passing matches that need it: {matches}."
    hint: Put the peak list beside the file, or give its folder with --spectra.
    examples:
      pass: </Inputs>
      fail: |
        <SpectraData id="second" location="second.mgf">
          <FileFormat><cvParam cvRef="PSI-MS" accession="MS:1001062" name="Mascot MGF format"/></FileFormat>
          <SpectrumIDFormat><cvParam cvRef="PSI-MS" accession="MS:1000774" name="multiple peak list nativeID format"/></SpectrumIDFormat>
        </SpectraData></Inputs>

  - id: mods-peak-list-cut
    about: Each peak list can be read to its end.
    level: SHOULD
    source: xlvalidate, docs/mods.md
    check: mods.cut-peak-list
    message: "Only the first {count} spectra of {name} were used: {cause}."
    hint: Copy or convert the peak list again. Whatever follows that place was not tested.
    examples:
      in: modified.mgf
      pass: TITLE=modified.5
      fail: |
        BEGIN IONS
        TITLE=modified.5

  - id: mods-spectra-unusable
    about: Each fragment spectrum has peaks that can be read, and a precursor.
    level: SHOULD
    source: xlvalidate, docs/mods.md
    check: mods.unusable-spectra
    message: "{name} has {count} with {lack}, which could not be used (first: {first})."
    hint: A few empty spectra are usual. Otherwise convert the raw file again.
    examples:
      in: modified.mgf
      pass: TITLE=modified.0 … CHARGE=3+
      fail: |
        TITLE=modified.0 … CHARGE=3+
        175,119 1000

  - id: mods-match-untested
    about: Each passing match has a spectrum, and parts that add up to its precursor.
    level: SHOULD
    source: xlvalidate, docs/mods.md
    check: mods.untested
    message: "The match {id} was not tested: {cause}."
    hint: Run `xlvalidate check --spectra`, and make sure that these are the peak lists that were searched.
    examples:
      pass: spectrumID="index=0"
      fail: spectrumID="index=900"

  - id: mods-nothing-passes
    about: Some match of a target passes, so that there is something to test.
    level: SHOULD
    source: xlvalidate, docs/mods.md
    check: mods.nothing-passes
    message: No match of a target passes its threshold, so none was tested.
    hint: Filter the results first, or take each spectrum's best match with --ignore-threshold.
    examples:
      also: [mods-missed]
      pass: <AnalysisData> … </AnalysisData>
      fail: <AnalysisData><SpectrumIdentificationList id="list"><SpectrumIdentificationResult
        id="r0" spectrumID="index=0" spectraData_ref="spectra"><SpectrumIdentificationItem id="i0"
        chargeState="3" experimentalMassToCharge="810.08" peptide_ref="pep0_0" rank="1"
        passThreshold="false"/></SpectrumIdentificationResult></SpectrumIdentificationList></AnalysisData>

  - id: mods-tolerance-assumed
    about: The protocol gives the tolerances with which its spectra are scored.
    level: MAY
    source: xlvalidate, docs/mods.md
    check: mods.assumed-tolerance
    message: "The protocol gives no usable {kind} tolerance, so {tolerance} was used."
    hint: "If that is wrong, give --{kind}-tolerance."
    examples:
      pass: <FragmentTolerance> … </FragmentTolerance>
      fail: <!-- no FragmentTolerance -->
