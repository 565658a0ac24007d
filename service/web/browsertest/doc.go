// Package browsertest drives the page in headless Chromium, against a resbisim built from this clone.
// It is a module of its own, so that the browser driver is no dependency of the product.
//
// Set RESBISIM_SCREENSHOTS to a folder to keep a picture of how each test leaves the page.
package browsertest
