"""How much of Appendix E cardsim gives: python -m benchmarks.appendix_e"""

from tests.validation.prifre.appendix_e import pairs

if __name__ == "__main__":
    found = pairs()
    equal = sum(pair.is_equal for pair in found)
    print(f"{equal:,} of {len(found):,} scanned figures are equal ({equal / len(found):.1%})")
