//! Questions about a screen: search, locators, masks and differences.
