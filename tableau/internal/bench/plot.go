package main

import (
	"fmt"
	"html"
	"math"
	"strings"
	"time"
)

// The plotting area, in pixels.
const left, right, top, bottom = 60.0, 600.0, 24.0, 300.0

// draw plots how many questions each strategy decides within a time, on a logarithmic time axis.
func draw(all []series, questions int, timeout time.Duration) string {
	const shortest = time.Millisecond
	x := func(d time.Duration) float64 {
		d = min(max(d, shortest), timeout)
		return left + (right-left)*math.Log(float64(d)/float64(shortest))/math.Log(float64(timeout)/float64(shortest))
	}
	y := func(n int) float64 { return bottom - (bottom-top)*float64(n)/float64(questions) }
	var svg strings.Builder
	text := func(x, y float64, anchor, colour, words string) {
		fmt.Fprintf(&svg, "<text x=\"%.0f\" y=\"%.0f\" text-anchor=%q fill=%q>%s</text>\n", x, y, anchor, colour,
			html.EscapeString(words))
	}
	svg.WriteString(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 700 350" ` +
		`font-family="sans-serif" font-size="13">` + "\n")
	svg.WriteString(`<rect width="700" height="350" fill="white"/>` + "\n")
	for d := shortest; d <= timeout; d *= 10 {
		fmt.Fprintf(&svg, "<path d=\"M%.0f %.0fV%.0f\" stroke=\"#ddd\"/>\n", x(d), top, bottom)
		text(x(d), bottom+18, "middle", "#444", d.String())
	}
	for fifth := range 6 {
		n := questions * fifth / 5
		fmt.Fprintf(&svg, "<path d=\"M%.0f %.0fH%.0f\" stroke=\"#ddd\"/>\n", left, y(n), right)
		text(left-8, y(n)+4, "end", "#444", fmt.Sprint(n))
	}
	text((left+right)/2, bottom+40, "middle", "#444", "time for one question, as a whole process")
	text(left, top-10, "start", "#444", "questions decided")
	for i, s := range all {
		colour := [...]string{"#0b62a4", "#c2570c"}[i%2]
		fmt.Fprintf(&svg, "<path fill=\"none\" stroke-width=\"2\" stroke=%q d=\"M%.0f %.0f", colour, left, bottom)
		for n, took := range s.times {
			fmt.Fprintf(&svg, "H%.1fV%.1f", x(took), y(n+1))
		}
		fmt.Fprintf(&svg, "H%.0f\"/>\n", right)
		text(right+8, y(len(s.times))+4, "start", colour, fmt.Sprintf("%s: %d", s.strategy, len(s.times)))
	}
	return svg.String() + "</svg>\n"
}
