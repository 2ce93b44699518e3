use crate::play;

#[test]
fn text_is_found_across_a_soft_wrap() {
    let screen = play((10, 3), "hello wonderful");
    assert!(screen.contains("wonderful"));
    assert!(screen.contains("hello wonderful"));
}

#[test]
fn a_real_newline_is_not_joined_even_after_a_full_row() {
    let screen = play((10, 3), "hello wond\r\nerful");
    assert!(!screen.contains("wonderful"));
    assert!(screen.contains("wond\nerful"));
}

#[test]
fn a_blank_at_the_wrap_is_kept() {
    let screen = play((6, 2), "hello world");
    assert!(screen.contains("hello world"));
    assert!(!screen.contains("helloworld"));
}

#[test]
fn the_gap_before_a_wrapped_wide_character_is_not_text() {
    assert!(play((4, 2), "abc漢字").contains("c漢字"));
}

#[test]
fn trailing_blanks_match_empty_cells_up_to_the_edge() {
    let screen = play((8, 1), "Name:");
    assert!(screen.contains("Name: "));
    assert!(screen.contains("Name:   "));
    assert!(!screen.contains("Name:    "));
    assert!(!play((8, 1), "Name:x").contains("Name: "));
}

#[test]
fn a_screen_contains_its_own_contents() {
    let screen = play((5, 4), "hello world\r\nend");
    assert!(screen.contains(&screen.contents()));
}

#[test]
fn half_a_cluster_is_not_found() {
    let screen = play((20, 1), "cafe\u{301} 👩‍🔬");
    assert!(screen.contains("cafe\u{301}"));
    assert!(!screen.contains("cafe"));
    assert!(!screen.contains("🔬"));
}

#[test]
fn a_variation_selector_may_be_left_out() {
    assert!(play((10, 1), "⚠\u{fe0f} hot").contains("⚠"));
}

#[test]
fn the_scrollback_is_not_searched() {
    let screen = play((10, 2), "old\r\nnew\r\nnewer");
    assert!(screen.contains("newer"));
    assert!(!screen.contains("old"));
}
