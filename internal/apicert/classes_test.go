package apicert

import (
	"bytes"
	"testing"

	pb "github.com/resbisim/resbisim/gen/resbisim/v1"
	"github.com/resbisim/resbisim/tableau/proof"
)

// BenchmarkAMillionClasses times each step from a server's certificate to a file, and back.
func BenchmarkAMillionClasses(b *testing.B) {
	c := &proof.Certificate{Version: proof.LatestVersion, Classes: make([]proof.ClassID, 1_000_000)}
	for i := range c.Classes {
		c.Classes[i] = proof.ClassID(i/2 + 1)
	}
	var file bytes.Buffer
	b.Run("stream", func(b *testing.B) {
		for b.Loop() {
			var whole *pb.Certificate
			for _, part := range Split(ToMessage(c), 1<<20) {
				whole = Merge(whole, part)
			}
		}
	})
	b.Run("write", func(b *testing.B) {
		for message := ToMessage(c); b.Loop(); {
			file.Reset()
			if err := Write(&file, message); err != nil {
				b.Fatal(err)
			}
		}
	})
	b.Run("read", func(b *testing.B) {
		file.Reset()
		if err := Write(&file, ToMessage(c)); err != nil {
			b.Fatal(err)
		}
		for b.Loop() {
			if _, err := proof.Parse(file.Bytes()); err != nil {
				b.Fatal(err)
			}
		}
	})
}
