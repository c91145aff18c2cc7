def test_a_therapist_signs_in_to_the_worklist(sign_in, page, check_accessibility):
    sign_in()
    check_accessibility()
