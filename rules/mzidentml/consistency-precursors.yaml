# Precursor masses and charges. A pair is judged once. Tolerances are in `with`.
rules_version: 1
acts: exporter
rules:
  - id: calculated-mz
    about: >-
      The calculated m/z follows from the sequences, modifications and charge; for a pair, from both
      peptides. The neutral masses agree within `daltons` or `ppm` (`average_ppm` for average
      masses), whichever is more, plus rounding. A gap that a missing fixed modification explains is
      left to fixed-modification-missing.
    level: SHOULD
    source: {document: core-1.3.0, section: "6.75"}
    check: precursors.calculated
    with: {daltons: 0.02, ppm: 10, average_ppm: 100}
    message: >-
      calculatedMassToCharge is {written}, but {peptides} at charge {charge} gives {expected}: the
      mass is off by {gap} Da. {cause}
    cause: "The calculated m/z does not follow from the peptides. {shared}"
    hint: >-
      {advice} An m/z is (mass + charge x 1.007276) / |charge|, with the mass of the whole match:
      each of its peptides, and the linker once.
    examples:
      pass: calculatedMassToCharge="584.260274"
      fail: calculatedMassToCharge="583.756636"

  - id: precursor-tolerance
    about: >-
      On a match that passes, the experimental and the calculated m/z agree within `factor` times
      the wider side of the parent tolerance, after a shift of up to `isotopes` isotope peaks. A
      tolerance in daltons may be one of mass or of m/z.
    level: SHOULD
    source: {document: core-1.3.0, section: 6.47 and 6.75}
    check: precursors.experimental
    with: {isotopes: 4, factor: 1}
    message: >-
      The experimental m/z {experimental} is {gap} from the calculated {calculated}, and the parent
      tolerance is {tolerance}. {cause}
    cause: "Passing matches miss the parent tolerance of {tolerance}, {how}."
    hint: >-
      See whether the exporter wrote the precursor m/z, the charge and the tolerance that the search
      used. Never adjust a measured m/z to make it fit.
    examples:
      pass: experimentalMassToCharge="584.261150"
      fail: experimentalMassToCharge="584.281150"

  - id: mass-not-finite
    about: An m/z or a modification's mass is a finite number.
    level: SHOULD
    source: {document: core-1.3.0, section: [6.43, 6.65, 6.75]}
    each:
      - check: precursors.not-finite
      - check: modification-sense.not-finite
    message: "{attribute} is {value}, so the masses of a match cannot be checked."
    hint: Write the number. Where the attribute is optional and its value is not known, leave it out.
    examples:
      pass: experimentalMassToCharge="584.261150"
      fail: experimentalMassToCharge="NaN"

  - id: charge-zero
    about: An item's charge is not 0.
    level: SHOULD
    source: {document: core-1.3.0, section: "6.75"}
    at: SpectrumIdentificationItem
    compare: {value: "@chargeState", differs_from: 0}
    message: The item {id} has charge 0, for which there is no m/z.
    hint: Write the charge that the search assumed, also where the peak list gives none.
    examples:
      pass: id="i_lin" chargeState="2"
      fail: id="i_lin" chargeState="0"

  - id: tolerance-negative
    about: A search tolerance is not negative.
    level: SHOULD
    source: {document: core-1.3.0, section: 6.35 and 6.47}
    at: [ParentTolerance, FragmentTolerance]
    compare: {value: {term: ["MS:1001412", "MS:1001413"]}, at_least: 0}
    message: "{field} is {value} in {element}."
    hint: Write the size of each side without a sign. The term says which side it is.
    examples:
      pass: name="search tolerance minus value" value="10"
      fail: name="search tolerance minus value" value="-10"
