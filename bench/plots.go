package main

import (
	"bytes"
	"path/filepath"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

// plotted fixes each tool's colour and glyph across the plots.
var plotted = []string{"auto", "rambo", "cobs-compact", "COBS", "cobs-classic", "KMCP", "Raptor"}

func (r *results) plot(dir string) {
	points := append(slices.Clone(r.Growth.Points), growthPoint{references["many"].Docs, r.Many.Outcomes})
	times := newPlot("Time for a read, one thread", "Documents, K", "µs", 256, 1024, 4096, 16_384, 65_536)
	times.Y.Scale, times.Y.Tick.Marker = plot.LogScale{}, ticks(1, 3, 10, 30, 100, 300, 1000, 3000)
	times.Y.Min, times.Y.Max, times.Legend.Top, times.Legend.Left = 1, 10, true, true
	for _, tool := range plotted[:4] {
		var series plotter.XYs
		for _, point := range points {
			if o, ok := find(point.Outcomes, tool); ok {
				series = append(series, plotter.XY{X: float64(point.Documents), Y: 1e6 * o.Searches["reads"].each()})
			}
		}
		addSeries(times, tool, series)
	}
	savePlots(filepath.Join(dir, "time-against-k.svg"), 480, times)

	var panels []*plot.Plot
	for i, m := range []comparison{r.Genomes, r.Strains, r.Many} {
		panel := newPlot(referenceNames[i], "Size, MB", "Precision for reads", 250, 500, 1000, 2000, 4000, 8000)
		panel.Y.Min, panel.Y.Max = 0, 1
		for _, o := range m.Outcomes {
			addSeries(panel, o.Tool, plotter.XYs{{X: float64(o.Bytes) / 1e6, Y: o.Searches["reads"].Precision}})
		}
		if i > 0 {
			panel.Legend = plot.NewLegend()
		}
		panels = append(panels, panel)
	}
	savePlots(filepath.Join(dir, "precision-against-size.svg"), 240, panels...)
}

func newPlot(title, x, y string, marks ...int) *plot.Plot {
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = title, x, y
	p.X.Scale, p.X.Tick.Marker = plot.LogScale{}, ticks(marks...)
	p.X.Min, p.X.Max = float64(marks[0]), float64(marks[len(marks)-1])
	return p
}

func ticks(marks ...int) (all plot.ConstantTicks) {
	for _, mark := range marks {
		all = append(all, plot.Tick{Value: float64(mark), Label: count(mark)})
	}
	return all
}

func addSeries(p *plot.Plot, tool string, series plotter.XYs) {
	if len(series) == 0 {
		return
	}
	line, points, err := plotter.NewLinePoints(series)
	check(err)
	style := slices.Index(plotted, tool)
	line.Color = plotutil.DarkColors[style]
	points.GlyphStyle = draw.GlyphStyle{Color: line.Color, Radius: 4, Shape: plotutil.Shape(style + 5)}
	p.Add(line, points)
	p.Legend.Add(tool, points)
}

// savePlots draws plots of the given width side by side.
func savePlots(path string, width vg.Length, plots ...*plot.Plot) {
	canvas := vgsvg.New(width*vg.Length(len(plots)), 280)
	whole := draw.New(canvas)
	whole.SetColor(plots[0].BackgroundColor)
	whole.Fill(whole.Path())
	tiles := draw.Tiles{Rows: 1, Cols: len(plots), PadX: 12, PadLeft: 6, PadRight: 6, PadTop: 6, PadBottom: 6}
	for i, p := range plots {
		p.Draw(tiles.At(whole, i, 0))
	}
	var svg bytes.Buffer
	must(canvas.WriteTo(&svg))
	writeFile(path, svg.Bytes())
}
